#include "ergoswarm/sim/experiments/recorded_simulation.h"

#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/sim/engine/simulation.h"

namespace ergoswarm {

bool record_simulation(const Scenario& scenario, Recorder& recorder,
                       const std::function<bool(double time_s)>& carry_on) {
  const v1::Mission& mission = scenario.mission();
  const Simulation::Observer record = [&](const v1::Telemetry& row) { recorder.add(row); };
  Simulation simulation(scenario);
  std::size_t orders_recorded = 0;
  while (!simulation.finished()) {
    const std::int64_t step = simulation.step();
    if (!carry_on(time_of(mission, step))) {
      recorder.note(time_of(mission, step), "interrupted");
      recorder.flush();
      return false;
    }
    for (const v1::Event* event : simulation.advance(record)) {
      recorder.note(event->at_s(), describe(mission, *event));
    }
    while (orders_recorded < simulation.orders().size())
      recorder.add(simulation.orders()[orders_recorded++]);
    // A crash then loses at most a hundredth of the mission.
    if (is_status_step(mission, step)) recorder.flush();
  }
  recorder.finish();
  return true;
}

}  // namespace ergoswarm
