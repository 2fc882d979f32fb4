#include "ergoswarm/tests/system/recorded.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/recording.h"

namespace ergoswarm {

Recorded Recorded::read(const std::filesystem::path& folder) {
  const Recording recording(folder / kRecordingFile);
  Recorded recorded;
  recorded.rows.resize(recording.mission().agents_size());
  const Recording::Outcome outcome = recording.replay(
      {.row = [&](const v1::Telemetry& row) { recorded.rows[row.agent()].push_back(row); },
       .overlap = [](const v1::Telemetry& row) { ADD_FAILURE() << "twice: " << row.time_s(); },
       .note =
           [&](const v1::RecordingEntry::Note& note) { recorded.notes.push_back(note.text()); }});
  recorded.complete = outcome.complete;
  return recorded;
}

std::string Recorded::steps(int agent) const {
  std::vector<std::pair<long, long>> runs;
  for (const v1::Telemetry& row : rows.at(agent)) {
    const long step = std::lround(row.time_s() / kTimeStepS);
    if (runs.empty() || runs.back().second + 1 != step) runs.emplace_back(step, step);
    runs.back().second = step;
  }
  std::string text;
  for (const auto& [first, last] : runs) {
    text += fmt::format("{}{}-{}", text.empty() ? "" : " ", first, last);
  }
  return text;
}

v1::Status Recorded::status(int agent, double time_s) const {
  for (const v1::Telemetry& row : rows.at(agent)) {
    if (row.has_status() && row.time_s() > time_s - kTimeStepS / 2) return row.status();
  }
  throw std::out_of_range(fmt::format("agent {} has no status from {} s on", agent, time_s));
}

std::vector<int> Recorded::headcounts(v1::Mode mode) const {
  std::vector<int> counts;
  for (const std::vector<v1::Telemetry>& own : rows) {
    for (const v1::Telemetry& row : own) {
      const std::size_t step = std::lround(row.time_s() / kTimeStepS);
      counts.resize(std::max(counts.size(), step + 1));
      counts[step] += row.mode() == mode ? 1 : 0;
    }
  }
  return counts;
}

double Recorded::least_charge() const {
  double least = 1;
  for (const std::vector<v1::Telemetry>& own : rows) {
    for (const v1::Telemetry& row : own) least = std::min(least, row.battery());
  }
  return least;
}

int Recorded::charges(int agent) const {
  int count = 0;
  bool was_charging = false;
  for (const v1::Telemetry& row : rows.at(agent)) {
    const bool is_charging = row.mode() == v1::MODE_CHARGE;
    count += is_charging && !was_charging ? 1 : 0;
    was_charging = is_charging;
  }
  return count;
}

v1::Status Recorded::latest_status(int agent) const {
  const std::vector<v1::Telemetry>& own = rows.at(agent);
  const auto row = std::find_if(own.rbegin(), own.rend(), std::mem_fn(&v1::Telemetry::has_status));
  return row == own.rend() ? v1::Status() : row->status();
}

bool same_place(const v1::Telemetry& one, const v1::Telemetry& other) {
  return std::ranges::equal(one.position(), other.position());
}

}  // namespace ergoswarm
