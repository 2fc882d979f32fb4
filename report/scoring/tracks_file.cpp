#include "ergoswarm/report/scoring/tracks_file.h"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/table/table_rows.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

constexpr size_t kMostBytes = 2'000'000'000;
constexpr double kLargestNumber = 1e15;

bool gives_only_degrees(const TableHeader& header) {
  return header.column("lat") && header.column("lon") &&
         !(header.column("x") && header.column("y"));
}

// The time, and then each axis.
std::vector<std::string_view> needed_columns(const TableHeader& header, int dimensions,
                                             bool on_earth) {
  std::vector<std::string_view> names = {"t", "x", "y", "z"};
  if (on_earth && gives_only_degrees(header)) names = {"t", "lon", "lat", "z"};
  names.resize(1 + dimensions);
  return names;
}

// The first line that, split by some delimiter, names the time and every axis.
TableHeader find_tracks_header(const std::filesystem::path& file, std::string_view text,
                               int dimensions, bool on_earth) {
  TableHeader nearest{.line = 1};
  std::vector<std::string_view> fewest_missing = needed_columns(nearest, dimensions, on_earth);
  std::optional<TableHeader> spaced;
  for (size_t number = 1; number <= kMostTitleLines && !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    for (const char delimiter : kTableDelimiters) {
      TableHeader header{number, delimiter, column_names(line, delimiter), text};
      std::vector<std::string_view> missing = needed_columns(header, dimensions, on_earth);
      std::erase_if(missing,
                    [&](std::string_view name) { return header.column(name).has_value(); });
      if (missing.empty() && delimiter != ' ') return header;
      // A title can have these words in it too, so any other header comes first.
      if (missing.empty()) spaced = header;
      if (missing.size() < fewest_missing.size()) {
        fewest_missing = missing;
        nearest = header;
      }
    }
  }
  if (spaced) return *spaced;
  fail_on_line(
      file, nearest.line,
      fmt::format("there is no column '{}'; expected a header such as {}{}", fewest_missing[0],
                  std::string_view("t,agent,x,y,z").substr(0, 7 + 2 * dimensions),
                  on_earth ? ", or with lat and lon for x and y"
                  : gives_only_degrees(nearest)
                      ? "; lat and lon need a mission whose area is on the Earth"
                      : ""));
}

// The rows under a header, as agents' places.
class TracksTable {
 public:
  TracksTable(const std::filesystem::path& file, const TableHeader& header, int dimensions,
              const v1::Georeference* earth)
      : rows_(file, header),
        earth_(gives_only_degrees(header) ? earth : nullptr),
        agent_(rows_.only_column("agent")),
        mode_(rows_.only_column("mode")) {
    for (const std::string_view name : needed_columns(header, dimensions, earth != nullptr)) {
      time_and_axes_.push_back(rows_.only_column(name).value());
    }
  }

  bool next() { return rows_.next(); }

  [[nodiscard]] std::string agent() const {
    if (!agent_) return "";
    if (rows_.field(*agent_).empty()) rows_.fail("agent is empty; expected a name in every row");
    return rows_.field(*agent_);
  }

  TrackRow row() {
    TrackRow row{.time_s = rows_.number(time_and_axes_[0], "a number of seconds, such as 1234.5",
                                        kLargestNumber)};
    if (earth_ != nullptr) {
      row.position.head<2>() =
          to_local(*earth_, {rows_.number(time_and_axes_[2], "degrees from -90 to 90", 90),
                             rows_.number(time_and_axes_[1], "degrees, such as -71.5", 360)});
    }
    for (int axis = earth_ != nullptr ? 2 : 0; axis + 1 < std::ssize(time_and_axes_); ++axis) {
      row.position[axis] = rows_.number(time_and_axes_[axis + 1],
                                        "a number of metres, such as 1234.5", kLargestNumber);
    }
    if (mode_) row.covering = is_covering(case_folded(rows_.field(*mode_)));
    return row;
  }

 private:
  // Any other word leaves the row out, so "cover" with stray marks must not pass for one.
  [[nodiscard]] bool is_covering(const std::string& mode) const {
    if (mode.empty()) rows_.fail("mode is empty; expected 'cover' or another word");
    if (mode.find("cover") != std::string::npos &&
        mode.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_- ") != std::string::npos) {
      rows_.fail(fmt::format("mode is {}; expected 'cover' or another word", quoted_excerpt(mode)));
    }
    return mode == "cover";
  }

  TableRows rows_;
  // Null if the rows are in metres.
  const v1::Georeference* earth_;
  std::optional<size_t> agent_;
  std::optional<size_t> mode_;
  std::vector<size_t> time_and_axes_;
};

// Ties are broken too, so that the order of the file never matters.
bool is_earlier(const TrackRow& a, const TrackRow& b) {
  const auto key = [](const TrackRow& row) {
    return std::tuple(row.time_s, row.position[0], row.position[1], row.position[2], row.covering);
  };
  return key(a) < key(b);
}

}  // namespace

std::vector<Track> read_tracks(const std::filesystem::path& file, int dimensions,
                               const v1::Georeference* earth) {
  const std::string text = to_utf8(read_whole_file(file, kMostBytes, "a CSV file of trajectories"));
  const TableHeader header = find_tracks_header(file, text, dimensions, earth != nullptr);
  std::map<std::string, std::vector<TrackRow>> rows_by_agent;
  for (TracksTable table(file, header, dimensions, earth); table.next();) {
    const TrackRow row = table.row();
    rows_by_agent[table.agent()].push_back(row);
  }
  if (rows_by_agent.empty()) fail_on_line(file, header.line, "there are no rows under this header");

  std::vector<Track> tracks;
  for (auto& [agent, rows] : rows_by_agent) {
    std::ranges::sort(rows, is_earlier);
    tracks.push_back({agent, std::move(rows)});
  }
  return tracks;
}

}  // namespace ergoswarm
