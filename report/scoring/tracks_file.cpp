#include "ergoswarm/report/scoring/tracks_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text_encoding.h"
#include "ergoswarm/report/scoring/csv_rows.h"

namespace ergoswarm {
namespace {

constexpr size_t kMostBytes = 2'000'000'000;
constexpr size_t kMostTitleLines = 100;
constexpr size_t kLongestHeader = 100'000;
constexpr double kLargestNumber = 1e15;
constexpr std::string_view kDelimiters = ",;\t|";
constexpr std::array<std::string_view, 4> kTimeAndAxes = {"t", "x", "y", "z"};

[[noreturn]] void refuse(const std::filesystem::path& file, size_t line, std::string_view cause) {
  throw BadInput(fmt::format("{}:{}: {}", file.string(), line, cause));
}

// Enough of a value to recognise it, and nothing that could steer a terminal.
std::string excerpt(std::string_view text) {
  std::string shown = fmt::format("{:.40}", text);
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' '; }, ' ');
  return fmt::format("'{}{}'", shown, shown.size() < text.size() ? "..." : "");
}

std::string read_text(const std::filesystem::path& file) {
  const auto too_large = [&] {
    return BadInput(
        fmt::format("{}: too large; the limit is {:g} GB", file.string(), kMostBytes / 1e9));
  };
  std::string bytes;
  std::error_code not_regular;
  if (const auto size = std::filesystem::file_size(file, not_regular); !not_regular) {
    if (size > kMostBytes) throw too_large();
    bytes.reserve(size);
  }
  std::ifstream stream(file, std::ios::binary);
  for (std::array<char, 1 << 16> block{}; stream;) {
    bytes.append(block.data(), stream.read(block.data(), block.size()).gcount());
    if (bytes.size() > kMostBytes) throw too_large();
  }
  if (!stream.eof()) {
    throw BadInput(fmt::format("{}: {}; expected a CSV file of trajectories", file.string(),
                               std::strerror(errno)));
  }
  return to_utf8(std::move(bytes));
}

std::string lower_case(std::string_view text) {
  std::string lower(trimmed(text));
  for (char& letter : lower) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
  return lower;
}

struct Header {
  size_t line = 0;
  char delimiter = ',';
  std::vector<std::string> names;
  std::string_view body;

  [[nodiscard]] std::optional<size_t> column(std::string_view name) const {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) return std::nullopt;
    return found - names.begin();
  }
};

std::vector<std::string> column_names(std::string_view line, char delimiter) {
  // NumPy writes its header as a comment.
  if (line.starts_with('#')) line.remove_prefix(1);
  std::vector<std::string> names;
  if (CsvRows row(line.substr(0, kLongestHeader), delimiter); row.next()) {
    std::ranges::transform(row.fields(), std::back_inserter(names), lower_case);
  }
  if (std::ranges::count(names, "t") == 0) std::ranges::replace(names, "time", "t");
  return names;
}

// The first line that, split by some delimiter, names the time and every axis.
Header find_header(const std::filesystem::path& file, std::string_view text, int dimensions) {
  const std::vector<std::string_view> needed(kTimeAndAxes.begin(),
                                             kTimeAndAxes.begin() + 1 + dimensions);
  std::vector<std::string_view> fewest_missing = needed;
  size_t nearest_line = 1;
  for (size_t number = 1; number <= kMostTitleLines && !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    for (const char delimiter : kDelimiters) {
      Header header{number, delimiter, column_names(line, delimiter), text};
      std::vector<std::string_view> missing = needed;
      std::erase_if(missing,
                    [&](std::string_view name) { return header.column(name).has_value(); });
      if (missing.empty()) return header;
      if (missing.size() < fewest_missing.size()) {
        fewest_missing = missing;
        nearest_line = number;
      }
    }
  }
  refuse(file, nearest_line,
         fmt::format("there is no column '{}'; expected a header such as {}", fewest_missing[0],
                     std::string_view("t,agent,x,y,z").substr(0, 7 + 2 * dimensions)));
}

// The rows under a header, as values.
class Table {
 public:
  Table(std::filesystem::path file, Header header, int dimensions)
      : file_(std::move(file)),
        header_(std::move(header)),
        rows_(header_.body, header_.delimiter, header_.line + 1),
        agent_(only_column("agent")),
        mode_(only_column("mode")) {
    for (int i = 0; i <= dimensions; ++i) {
      time_and_axes_.push_back(only_column(kTimeAndAxes[i]).value());
    }
  }

  bool next() {
    const bool found = rows_.next();
    if (rows_.unclosed_quote()) fail("a quote opens here and is never closed");
    if (found) check_width();
    return found;
  }

  [[nodiscard]] std::string agent() const {
    if (!agent_) return "";
    if (field(*agent_).empty()) fail("agent is empty; expected a name in every row");
    return field(*agent_);
  }

  TrackRow row() {
    TrackRow row{.time_s = number(time_and_axes_[0])};
    for (int axis = 0; axis + 1 < std::ssize(time_and_axes_); ++axis) {
      row.position[axis] = number(time_and_axes_[axis + 1]);
    }
    if (mode_) {
      if (field(*mode_).empty()) fail("mode is empty; expected 'cover' or another word");
      row.covering = lower_case(field(*mode_)) == "cover";
    }
    return row;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { refuse(file_, rows_.line(), cause); }

  [[nodiscard]] std::optional<size_t> only_column(std::string_view name) const {
    if (std::ranges::count(header_.names, name) > 1) {
      refuse(file_, header_.line, fmt::format("two columns are named '{}'; expected one", name));
    }
    return header_.column(name);
  }

  // Delimiters at the end of a row are harmless, but a value there means that the others moved.
  void check_width() const {
    const std::vector<std::string>& fields = rows_.fields();
    for (size_t column = header_.names.size(); column < fields.size(); ++column) {
      if (fields[column].empty()) continue;
      fail(fmt::format("the row has {} fields and the header {}; quote any value that holds a '{}'",
                       fields.size(), header_.names.size(), header_.delimiter));
    }
  }

  [[nodiscard]] const std::string& field(size_t column) const {
    if (column >= rows_.fields().size()) {
      fail(fmt::format("the row ends before its '{}'; expected {} fields", header_.names[column],
                       header_.names.size()));
    }
    return rows_.fields()[column];
  }

  double number(size_t column) {
    std::string text(trimmed(field(column)));
    if (text.starts_with('+')) text.erase(0, 1);
    if (constexpr std::string_view kMinusSign = "\u2212"; text.starts_with(kMinusSign)) {
      text.replace(0, kMinusSign.size(), "-");
    }
    std::optional<char> mark;
    if (const size_t at = text.find_first_of(".,"); at != std::string::npos) {
      mark = std::exchange(text[at], '.');
    }

    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() ||
        !(std::abs(value) < kLargestNumber)) {
      fail(fmt::format("{} is {}; expected a number of {}, such as 1234.5", header_.names[column],
                       excerpt(field(column)), column == time_and_axes_[0] ? "seconds" : "metres"));
    }
    if (!decimal_mark_) decimal_mark_ = mark;
    // One of the two would be a thousands separator, and there is no telling which.
    if (mark && mark != decimal_mark_) {
      fail(
          fmt::format("{} is {}, but earlier numbers have '{}' as their decimal mark; expected "
                      "one mark throughout and no thousands separators",
                      header_.names[column], excerpt(field(column)), *decimal_mark_));
    }
    return value;
  }

  std::filesystem::path file_;
  Header header_;
  CsvRows rows_;
  std::optional<size_t> agent_;
  std::optional<size_t> mode_;
  std::vector<size_t> time_and_axes_;
  std::optional<char> decimal_mark_;
};

// Ties are broken too, so that the order of the file never matters.
bool is_earlier(const TrackRow& a, const TrackRow& b) {
  const auto key = [](const TrackRow& row) {
    return std::tuple(row.time_s, row.position[0], row.position[1], row.position[2], row.covering);
  };
  return key(a) < key(b);
}

}  // namespace

std::vector<Track> read_tracks(const std::filesystem::path& file, int dimensions) {
  const std::string text = read_text(file);
  const Header header = find_header(file, text, dimensions);
  std::map<std::string, std::vector<TrackRow>> rows_by_agent;
  for (Table table(file, header, dimensions); table.next();) {
    const TrackRow row = table.row();
    rows_by_agent[table.agent()].push_back(row);
  }
  if (rows_by_agent.empty()) refuse(file, header.line, "there are no rows under this header");

  std::vector<Track> tracks;
  for (auto& [agent, rows] : rows_by_agent) {
    std::ranges::sort(rows, is_earlier);
    tracks.push_back({agent, std::move(rows)});
  }
  return tracks;
}

}  // namespace ergoswarm
