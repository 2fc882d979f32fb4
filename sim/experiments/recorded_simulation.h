#pragma once

#include <functional>

#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/report/recording.h"

namespace ergoswarm {

/// Simulates a mission into a recording, and returns whether it reached its end. Before each step
/// it asks `carry_on`, with the step's time in the mission.
bool record_simulation(const Scenario& scenario, Recorder& recorder,
                       const std::function<bool(double time_s)>& carry_on);

}  // namespace ergoswarm
