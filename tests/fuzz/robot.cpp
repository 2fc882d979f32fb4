#include "ergoswarm/tests/fuzz/robot.h"

#include <deque>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/tests/fuzz/target.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm::fuzz {
namespace {

Authority both_keys() {
  Authority authority = Signer().authority();
  authority.advice_key = order_key_of(adviser().key);
  return authority;
}

}  // namespace

const std::array<std::string_view, 4> kSwarmMissions = {
    R"(duration: 40
time_step: 0.5
area: {size: [60, 40]}
agents:
  - {name: quad, dynamics: double_integrator, max_speed: 4, max_accel: 2, start: [10, 10],
     battery: {endurance: 200, recharge: 50, charge: 0.25}}
  - {name: rover, dynamics: unicycle, max_speed: 3, max_turn_rate: 1, start: [16, 12],
     battery: {endurance: 300}}
planner: {modes: 3, iterations: 2}
safety: {separation: 2, clearance: 0.5}
stations: [{position: [6, 8], slots: 1}]
coordinator: {recharge: true, min_active: 1}
)",
    R"(duration: 40
time_step: 0.5
area: {size: [60, 40], keep_out: [{polygon: [[28, 18], [34, 18], [30, 24]]}]}
agents: [{count: 2, max_speed: 4, sensor: {radius: 20, detection: 0.8}}]
planner: {method: greedy, modes: 3}
search: {drift: [0.2, 0.1], spread: 0.5, stale: 30, hidden: 1}
)",
    R"(duration: 40
time_step: 0.5
area: {size: [60, 40]}
agents: [{count: 2, max_speed: 4, sensor: {radius: 20, detection: 0.8}}]
planner: {method: smc, modes: 3}
search: {localize: {readings: bearing, noise: 15, false_alarm: 0.05}}
)",
    R"(duration: 40
time_step: 0.5
area: {size: [60, 40, 20]}
agents: [{count: 3, max_speed: 4, start: [[10, 10, 5], [14, 10, 5], [40, 30, 10]]}]
planner: {modes: 2, iterations: 2}
comms: {scheme: range_limited, range: 30, latency: 0.2}
safety: {separation: 2}
coordinator: {}
)"};

const Scenario& pick_swarm(std::string_view& input) {
  static const std::deque<Scenario> scenarios = [] {
    std::deque<Scenario> all;
    for (const std::string_view yaml : kSwarmMissions)
      all.emplace_back(parse_mission(yaml, "swarm.yaml").mission);
    return all;
  }();
  return pick(input, scenarios);
}

Signer adviser() { return {.key = advice_signing_key_of(Signer().key)}; }

Robot::Robot(const Scenario& scenario, std::uint32_t self)
    : scenario_(scenario),
      agent_(scenario, {self, 1}, 0, both_keys()),
      vehicle_(scenario, self, 0, scenario.start(self)) {}

Agent::Output Robot::advance() {
  const v1::Mission& mission = scenario_.mission();
  Agent::Output output = agent_.tick(step_, vehicle_.sensed(), vehicle_.charge());
  row_ = agent_.telemetry(step_++, vehicle_.state());
  require(output.command.allFinite(), "the command is finite");
  require(is_sound(row_, mission), "the agent's own telemetry is sound");
  require(!output.bulletin || read_bulletin(record_rules(scenario_), output.bulletin->message),
          "teammates can read the agent's bulletin");

  vehicle_.perch(output.perch);
  vehicle_.command(output.command, mission.time_step_s(), output.refuge);
  vehicle_.advance(mission.time_step_s());
  return output;
}

}  // namespace ergoswarm::fuzz
