#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/scoring/safety/safety_audit.h"
#include "ergoswarm/sim/engine/simulation.h"

namespace ergoswarm {

/// A whole simulation of a mission with batteries, tallied from its rows. A slot counts as taken
/// when a charge rises, whatever the agent says of itself.
struct EnergyRun {
  /// The first row of a stretch in one mode.
  struct Change {
    double time_s;
    v1::Mode mode;
    Point position;
    double charge;
    std::uint32_t station;
  };

  using Watcher = std::function<void(const v1::Telemetry&, const Simulation&)>;

  explicit EnergyRun(const std::string& yaml, std::vector<std::string> settings = {},
                     const Watcher& watcher = {})
      : scenario(parse_mission(yaml, "mission.yaml", {.settings = std::move(settings)}).mission) {
    SafetyAudit audit(scenario.mission());
    for (Simulation simulation(scenario); !simulation.finished();) {
      int covering = 0;
      std::vector<std::uint32_t> charging(scenario.stations().size());
      simulation.advance([&](const v1::Telemetry& row) {
        audit.add(row);
        covering += row.mode() == v1::MODE_COVER ? 1 : 0;
        if (row.battery() > last[row.agent()].battery() && row.time_s() > 0 &&
            last[row.agent()].has_station()) {
          ++charging.at(last[row.agent()].station());
        }
        note(row);
        if (watcher) watcher(row, simulation);
      });
      fewest_covering = std::min(fewest_covering, covering);
      for (size_t station = 0; station < charging.size(); ++station) {
        overbooked_steps += charging[station] > scenario.stations()[station].slots() ? 1 : 0;
      }
    }
    findings = audit.finish();
  }

  /// Of all agents together.
  [[nodiscard]] double seconds_in(v1::Mode mode) const {
    return time_of(scenario.mission(), rows_in.at(mode));
  }

  [[nodiscard]] std::vector<Change> changes_to(v1::Mode mode, std::uint32_t agent) const {
    std::vector<Change> found = changes.at(agent);
    std::erase_if(found, [&](const Change& change) { return change.mode != mode; });
    return found;
  }

  [[nodiscard]] std::vector<v1::Mode> modes_of(std::uint32_t agent) const {
    std::vector<v1::Mode> modes;
    for (const Change& change : changes.at(agent)) modes.push_back(change.mode);
    return modes;
  }

  Scenario scenario;
  std::vector<std::vector<Change>> changes{scenario.team_size()};
  std::vector<v1::Telemetry> last{scenario.team_size()};
  std::array<std::int64_t, v1::Mode_ARRAYSIZE> rows_in{};
  /// The least by which any charge was above its reserve.
  double least_spare = 1;
  int fewest_covering = static_cast<int>(scenario.team_size());
  int overbooked_steps = 0;
  SafetyFindings findings;

 private:
  void note(const v1::Telemetry& row) {
    ++rows_in.at(row.mode());
    std::vector<Change>& own = changes[row.agent()];
    if (own.empty() || own.back().mode != row.mode()) {
      own.push_back(
          {row.time_s(), row.mode(), to_point(row.position()), row.battery(), row.station()});
    }
    if (row.has_battery()) {
      least_spare =
          std::min(least_spare, row.battery() - scenario.member(row.agent()).battery().reserve());
    }
    last[row.agent()] = row;
  }
};

}  // namespace ergoswarm
