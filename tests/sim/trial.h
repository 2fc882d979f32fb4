#pragma once

#include <string>
#include <vector>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/sim/engine/simulation.h"

namespace ergoswarm {

/// Changes to a mission, as by `--set`.
using Settings = std::vector<std::string>;

inline v1::Mission three_peaks(Settings settings) {
  constexpr std::string_view kYaml = R"(duration: 200
area: {size: [200, 200]}
target:
  - {gaussian: {mean: [60, 70], sigma: 20}, weight: 0.5}
  - {gaussian: {mean: [140, 50], sigma: 12}, weight: 0.2}
  - {gaussian: {mean: [120, 150], sigma: 16}, weight: 0.3}
agents: [{name: scout, count: 6, max_speed: 10}]
comms: {range: 40}
)";
  return parse_mission(kYaml, "three-peaks.yaml", {.settings = std::move(settings)}).mission;
}

/// A simulation, and the truth about it as an observer of its telemetry sees it.
struct Trial {
  explicit Trial(Settings settings) : scenario(three_peaks(std::move(settings))) {}

  /// Carries out every step up to and with the one at that time.
  void run_to(double seconds) {
    Basis::Waves waves(scenario.basis());
    while (!simulation.finished() && simulation.step() <= step_at(scenario.mission(), seconds)) {
      simulation.advance([&](const v1::Telemetry& row) {
        rows[row.agent()].push_back(row);
        scenario.basis().sample(to_point(row.position()), waves);
        scenario.basis().deposit(waves, 1, integral);
      });
    }
  }

  /// Runs to the end, and returns the mean of the metric over the second half.
  double settled_metric() {
    double mean = 0;
    for (int percent = 51; percent <= 100; ++percent) {
      run_to(scenario.mission().duration_s() * percent / 100);
      mean += fourier_metric(scenario.basis(), integral / integral[0], scenario.target()) / 50;
    }
    return mean;
  }

  [[nodiscard]] double seconds_flown(std::uint32_t agent) const {
    return time_of(scenario.mission(), std::ssize(rows[agent]));
  }

  /// How long `viewer` believes that `agent` has flown, over all its lives.
  [[nodiscard]] double seconds_known(std::uint32_t viewer, std::uint32_t agent) const {
    double seconds = 0;
    for (const Ledger::Entry& entry : simulation.agent(viewer)->ledger().streams(agent)) {
      seconds += entry.record->integral[0];
    }
    return seconds;
  }

  Scenario scenario;
  Simulation simulation{scenario};
  std::vector<std::vector<v1::Telemetry>> rows{scenario.team_size()};
  Coefficients integral = Coefficients::Zero(scenario.basis().size());
};

}  // namespace ergoswarm
