#include "ergoswarm/mission/model/scenario.h"

#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/geometry.h"

namespace ergoswarm {
namespace {

v1::Mission of_known_format(v1::Mission mission) {
  if (mission.format_version() != v1::FORMAT_VERSION) {
    throw BadInput(fmt::format("the mission has format version {}; this program reads version {}",
                               mission.format_version(), int{v1::FORMAT_VERSION}));
  }
  return mission;
}

}  // namespace

Scenario::Scenario(v1::Mission mission) try
    : mission_(of_known_format(std::move(mission))),
      scheme_(scheme_named(mission_.comms().scheme())),
      basis_(planning_basis(mission_)),
      target_(planning_target(mission_)) {
  for (const v1::Member& member : mission_.agents()) {
    const auto& accel = member.max_accel_mps2();
    dynamics_.push_back(
        make_dynamics(member.dynamics(), {member.max_speed_mps(), {accel.begin(), accel.end()}}));
  }
} catch (const std::invalid_argument& error) {
  throw BadInput(error.what());
}

Point Scenario::start(std::uint32_t agent) const {
  return to_point(mission_.agents(static_cast<int>(agent)).start());
}

std::unique_ptr<Controller> Scenario::controller(std::uint32_t agent, std::uint64_t seed,
                                                 double sharing_period) const {
  const v1::Planner& planner = mission_.planner();
  Controller::Options options{.time_step = mission_.time_step_s(),
                              .sharing_period = sharing_period,
                              .iterations = static_cast<int>(planner.iterations()),
                              .seed = seed};
  if (planner.has_horizon_s()) options.horizon = planner.horizon_s();
  return make_controller(planner.method(), {basis_, target_, dynamics(agent)}, options);
}

}  // namespace ergoswarm
