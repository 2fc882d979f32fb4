#include "ergoswarm/report/recording.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fstream>
#include <optional>
#include <system_error>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/energy/station.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/proto/finds.h"

namespace ergoswarm {
namespace {

// The length-prefixed frames that lie between two offsets of a file.
class Frames {
 public:
  Frames(const std::filesystem::path& file, std::uint64_t offset, std::uint64_t end)
      : stream_(file, std::ios::binary), offset_(offset), end_(end) {
    if (!stream_.seekg(static_cast<std::streamoff>(offset))) {
      throw std::runtime_error("cannot read " + file.string());
    }
  }

  [[nodiscard]] std::uint64_t offset() const { return offset_; }

  void seek(std::uint64_t offset) {
    if (std::exchange(offset_, offset) != offset)
      stream_.seekg(static_cast<std::streamoff>(offset));
  }

  // False at the end, and at a frame that was cut short. A malformed one leaves the entry empty,
  // and one of an unknown kind may leave an empty row.
  bool read(v1::RecordingEntry& entry) {
    const std::optional<std::uint64_t> length = next_length();
    if (!length || *length > end_ - offset_) return false;
    frame_.resize(*length);
    if (stream_.rdbuf()->sgetn(frame_.data(), std::ssize(frame_)) != std::ssize(frame_)) {
      return false;
    }
    offset_ += *length;
    clear_but_keep_memory(entry);
    if (!entry.MergeFromString(frame_)) entry.Clear();
    return true;
  }

 private:
  // Clear() alone would free each row, only for the next to be allocated.
  static void clear_but_keep_memory(v1::RecordingEntry& entry) {
    v1::Telemetry* row = entry.release_telemetry();
    entry.Clear();
    if (row != nullptr) row->Clear();
    entry.set_allocated_telemetry(row);
  }

  std::optional<std::uint64_t> next_length() {
    std::uint64_t length = 0;
    for (int i = 0; i < kLongestVarint && offset_ < end_; ++i) {
      const int byte = stream_.rdbuf()->sbumpc();
      ++offset_;
      length |= static_cast<std::uint64_t>(byte & 0x7f) << (7 * i);
      if ((byte & 0x80) == 0) return length;
    }
    return std::nullopt;
  }

  std::ifstream stream_;
  std::uint64_t offset_;
  std::uint64_t end_;
  std::string frame_;
};

// Returns where the line ends.
std::uint64_t check_first_line(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw BadInput(file.string() + ": cannot be read; expected a run's recording");
  std::array<char, 64> buffer{};
  stream.getline(buffer.data(), buffer.size());
  const std::string_view line = buffer.data();
  unsigned version = 0;
  if (stream.good() && line.starts_with(kRecordingMagic)) {
    std::from_chars(line.data() + kRecordingMagic.size(), line.data() + line.size(), version);
  }
  if (version == 0) {
    throw BadInput(fmt::format("{}: not a recording; expected a first line like \"{}{}\"",
                               file.string(), kRecordingMagic, int{v1::FORMAT_VERSION}));
  }
  if (version > v1::FORMAT_VERSION) {
    throw BadInput(fmt::format(
        "{}: the recording is of version {} and this program reads up to {}; use a later ergoswarm",
        file.string(), version, int{v1::FORMAT_VERSION}));
  }
  return stream.gcount();
}

// Finite, and small enough that sums of squares are too.
bool is_sane(double value) { return std::abs(value) < 1e15; }

// Throws std::invalid_argument if its drift is malformed.
bool has_sane_search(const v1::Mission& mission) {
  std::ignore = current_of(mission);
  const v1::Search& search = mission.search();
  const auto can_search = [](const v1::Member& member) {
    const v1::Sensor& sensor = member.sensor();
    return sensor.radius_m() > 0 && is_sane(sensor.radius_m()) && sensor.detection() >= 0 &&
           sensor.detection() <= 1 && member.max_speed_mps() > 0 && is_sane(member.max_speed_mps());
  };
  return mission.area().upper_size() == 2 && mission.duration_s() >= mission.time_step_s() / 2 &&
         std::ranges::all_of(mission.agents(), can_search) && search.spread_m2ps() >= 0 &&
         is_sane(search.spread_m2ps()) && search.hidden() <= kMostFinds &&
         search.hidden_at_size() <= 2 * kMostFinds && search.hidden_at_size() % 2 == 0;
}

bool is_sane(const v1::Mission& mission) {
  double modes = 1;
  for (const std::uint32_t count : mission.planner().modes()) modes *= std::max(count, 1U);
  if (modes > 1e7 || mission.time_step_s() <= 0 || mission.duration_s() < 0 ||
      !is_sane(mission.time_step_s()) || !is_sane(mission.duration_s() / mission.time_step_s())) {
    return false;
  }
  try {
    std::ignore = planning_basis(mission);
    std::ignore = free_space(mission);
    std::ignore = FreeSpace(area_box(mission), rings_of(mission.area().outline()));
    for (const v1::Station& station : mission.stations()) {
      std::ignore = Station(station, mission.area().upper_size(), {});
    }
    if (mission.has_search() && !has_sane_search(mission)) return false;
    const Basis mass_only(area_box(mission), {1, 1, 1});
    return target_coefficients(mission, mass_only).allFinite();
  } catch (const std::invalid_argument&) {
    return false;
  } catch (const BadInput&) {
    return false;
  }
}

bool is_sane(const v1::Telemetry& row, const v1::Mission& mission) {
  const auto all_sane = [](const auto& values) {
    return std::all_of(values.begin(), values.end(), [](double value) { return is_sane(value); });
  };
  return row.agent() < static_cast<std::uint32_t>(mission.agents_size()) && row.time_s() >= 0 &&
         row.time_s() <= mission.duration_s() + mission.time_step_s() &&
         row.position_size() == mission.area().upper_size() && all_sane(row.position()) &&
         all_sane(row.status().view()) && is_sane(row.status().age_of_information_s()) &&
         is_sane(row.battery()) && has_sound_findings(row, mission.agents_size()) &&
         (!row.has_station() ||
          row.station() < static_cast<std::uint32_t>(mission.stations_size()));
}

bool is_row(const v1::RecordingEntry& entry, const v1::Mission& mission) {
  return entry.has_telemetry() && is_sane(entry.telemetry(), mission);
}

}  // namespace

Recording::Recording(std::filesystem::path file) : file_(std::move(file)) {
  std::error_code error;
  size_ = std::filesystem::file_size(file_, error);
  if (error) {
    throw BadInput(fmt::format("{}: {}; expected the recording that `sim` or `run` leaves",
                               file_.string(), error.message()));
  }
  if (size_ == 0) throw BadInput(file_.string() + ": is empty; the run stopped before it began");

  Frames frames(file_, check_first_line(file_), size_);
  v1::RecordingEntry entry;
  if (!frames.read(entry) || !is_sane(entry.header().mission())) {
    throw BadInput(file_.string() + ": the mission at its start is damaged or cut short");
  }
  header_ = std::move(*entry.mutable_header());
  body_offset_ = frames.offset();
  if (header_.live() && has_jumbled_rows()) sort_rows();
}

// Different agents' rows may be a little out of order. More would have readers hold all between.
bool Recording::has_jumbled_rows() const {
  const double most_lateness_s = 100 * mission().time_step_s();
  std::vector<double> latest_s(mission().agents_size(), -HUGE_VAL);
  double latest_of_all_s = 0;
  Frames frames(file_, body_offset_, size_);
  for (v1::RecordingEntry entry; frames.read(entry);) {
    if (!is_row(entry, mission())) continue;
    const double time_s = entry.telemetry().time_s();
    if (time_s < std::exchange(latest_s[entry.telemetry().agent()], time_s)) return true;
    if (time_s < latest_of_all_s - most_lateness_s) return true;
    latest_of_all_s = std::max(latest_of_all_s, time_s);
  }
  return false;
}

void Recording::sort_rows() {
  Frames frames(file_, body_offset_, size_);
  v1::RecordingEntry entry;
  for (std::uint64_t offset = body_offset_; frames.read(entry); offset = frames.offset()) {
    if (is_row(entry, mission())) sorted_rows_.emplace_back(entry.telemetry().time_s(), offset);
  }
  std::ranges::sort(sorted_rows_);
}

Recording::Outcome Recording::replay(const Visitor& visitor) const {
  std::vector<double> latest_s(mission().agents_size(), -HUGE_VAL);
  const auto visit_row = [&](const v1::Telemetry& row) {
    double& latest = latest_s[row.agent()];
    const auto& visit = row.time_s() > latest ? visitor.row : visitor.overlap;
    latest = std::max(latest, row.time_s());
    if (visit) visit(row);
  };

  Outcome outcome{.whole_bytes = body_offset_};
  Frames frames(file_, body_offset_, size_);
  v1::RecordingEntry entry;
  while (frames.read(entry)) {
    outcome.whole_bytes = frames.offset();
    if (is_row(entry, mission())) {
      if (sorted_rows_.empty()) visit_row(entry.telemetry());
    } else if (entry.has_note() && is_sane(entry.note().time_s())) {
      if (visitor.note) visitor.note(entry.note());
    } else if (entry.has_order() && can_follow(mission(), entry.order().instruction())) {
      if (visitor.order) visitor.order(entry.order());
    } else if (entry.has_finish()) {
      outcome.complete = true;
    } else {
      ++outcome.skipped_entries;
    }
  }
  for (const auto& [time_s, offset] : sorted_rows_) {
    frames.seek(offset);
    if (frames.read(entry) && is_row(entry, mission())) visit_row(entry.telemetry());
  }
  return outcome;
}

}  // namespace ergoswarm
