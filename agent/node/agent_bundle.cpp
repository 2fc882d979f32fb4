#include "ergoswarm/agent/node/agent_bundle.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

void check_agent_fields(const v1::Bundle& bundle) {
  const v1::Mission& mission = bundle.mission();
  require_field(bundle.has_listen(), "listen",
                "the bundle of an agent, not of an operator or an observer");
  require_field(bundle.agent() < static_cast<std::uint32_t>(mission.agents_size()), "agent",
                "the index of one of the mission's agents");
  require_field(bundle.first_step() >= 0 && bundle.first_step() <= last_step(mission), "first_step",
                "a step of the mission");
  require_field(bundle.position().empty() || is_position(bundle.position(), mission), "position",
                "a finite number for each axis of the area");
  require_field(std::isfinite(bundle.heading_rad()), "heading_rad", "a finite number");
  require_field(is_charge(bundle.battery()), "battery", "a number from 0 to 1");
  require_field(
      bundle.speedup() == 1 || !mission.agents(static_cast<int>(bundle.agent())).has_vehicle(),
      "speedup", "1, for a real vehicle");

  const v1::Address& listen = bundle.listen();
  require_field(listen.host() == kEveryInterface || is_numeric_host(listen.host()), "listen",
                "a numeric address of this machine, or *");
  for (const std::uint32_t port : {listen.port(), listen.telemetry_port()}) {
    require_endpoint({std::string(kLoopbackHost), port}, "listen");
  }
  if (scheme_named(mission.comms().scheme()).medium == Scheme::Medium::kGround) {
    require_endpoint(main_endpoint(bundle.ground()), "ground");
  }
}

Incarnation::Outset first_outset(const Scenario& scenario, const v1::Bundle& bundle,
                                 const v1::Checkpoint& found) {
  State state = scenario.start(bundle.agent());
  if (is_position(found.position(), bundle.mission())) {
    state.position = to_point(found.position());
    state.heading = found.heading_rad();
  }
  if (!bundle.position().empty()) state.position = to_point(bundle.position());
  if (bundle.has_heading_rad()) state.heading = bundle.heading_rad();
  std::optional<double> charge;
  if (found.has_battery() && is_charge(found.battery())) charge = found.battery();
  if (bundle.has_battery()) charge = bundle.battery();
  const double found_s = std::clamp(found.memory().time_s(), 0.0, bundle.mission().duration_s());
  return {std::max(bundle.first_step(), step_at(bundle.mission(), found_s)), state, charge,
          found.memory()};
}

}  // namespace ergoswarm
