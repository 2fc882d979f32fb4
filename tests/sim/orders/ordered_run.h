#pragma once

#include <string>
#include <vector>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/summary.h"
#include "ergoswarm/sim/experiments/recorded_simulation.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {

/// A whole simulation of a mission that sends orders, as its recording tells it.
struct OrderedRun {
  OrderedRun(const std::string& yaml, std::vector<std::string> settings)
      : scenario(parse_mission(yaml, "mission.yaml", {.settings = std::move(settings)}).mission) {
    const ScratchFolder folder;
    Recorder recorder(folder / "recording.bin", scenario.mission(), false);
    record_simulation(scenario, recorder, [](double) { return true; });
    summary = summarise(folder / "recording.bin");
    Recording(folder / "recording.bin").replay({.row = [&](const v1::Telemetry& row) {
      rows[row.agent()].push_back(row);
    }});
  }

  /// Both ends included.
  [[nodiscard]] std::vector<v1::Telemetry> between(std::uint32_t agent, double from_s,
                                                   double to_s) const {
    std::vector<v1::Telemetry> found;
    for (const v1::Telemetry& row : rows[agent]) {
      if (row.time_s() > from_s - 1e-6 && row.time_s() < to_s + 1e-6) found.push_back(row);
    }
    return found;
  }

  [[nodiscard]] v1::Telemetry at(std::uint32_t agent, double time_s) const {
    return between(agent, time_s, time_s).at(0);
  }

  [[nodiscard]] Point position(std::uint32_t agent, double time_s) const {
    return to_point(at(agent, time_s).position());
  }

  [[nodiscard]] double farthest_from(const Point& place, std::uint32_t agent, double from_s,
                                     double to_s) const {
    double metres = 0;
    for (const v1::Telemetry& row : between(agent, from_s, to_s)) {
      metres = std::max(metres, (to_point(row.position()) - place).norm());
    }
    return metres;
  }

  /// Infinite if it never was.
  [[nodiscard]] double first_in(v1::Mode mode, std::uint32_t agent) const {
    const auto row = std::ranges::find(rows[agent], mode, &v1::Telemetry::mode);
    return row == rows[agent].end() ? HUGE_VAL : row->time_s();
  }

  [[nodiscard]] std::uint64_t violations() const {
    return summary.separation.violations + summary.clearance.violations;
  }

  Scenario scenario;
  std::vector<std::vector<v1::Telemetry>> rows{scenario.team_size()};
  RunSummary summary;
};

}  // namespace ergoswarm
