#include "ergoswarm/mission/model/scenario.h"

#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

v1::Mission of_known_format(v1::Mission mission) {
  if (mission.format_version() != v1::FORMAT_VERSION) {
    throw BadInput(fmt::format("the mission has format version {}; this program reads version {}",
                               mission.format_version(), int{v1::FORMAT_VERSION}));
  }
  return mission;
}

std::vector<Ring> turned(std::vector<Ring> rings, const Eigen::Matrix3d& axes) {
  for (Ring& ring : rings) {
    for (Spot& corner : ring) corner = axes.topLeftCorner<2, 2>() * corner;
  }
  return rings;
}

}  // namespace

Scenario::Scenario(v1::Mission mission) try
    : mission_(of_known_format(std::move(mission))),
      scheme_(scheme_named(mission_.comms().scheme())),
      has_beacons_(needs_beacons(mission_)),
      planning_axes_(to_planning_axes(mission_)),
      basis_(planning_basis(mission_)),
      target_(planning_target(mission_)),
      space_(free_space(mission_)) {
  require_safe_pairings(mission_);
  const FreeSpace planning_space(basis_.box(), turned(space_.rings(), planning_axes_));
  for (const v1::Member& member : mission_.agents()) {
    dynamics_.push_back(dynamics_of(mission_, member));
    planning_dynamics_.push_back(dynamics_of(mission_, member, planning_axes_));
    if (space_.rings().empty()) continue;
    const double metres = berth(mission_, member);
    roadmaps_.try_emplace(metres, planning_space, metres);
  }
} catch (const std::invalid_argument& error) {
  throw BadInput(error.what());
}

State Scenario::start(std::uint32_t agent) const {
  return {.position = to_point(member(agent).start()), .heading = member(agent).heading_rad()};
}

State Scenario::to_planning(const State& state) const {
  if (!mission_.planner().has_frame()) return state;
  return {planning_axes_ * state.position, planning_axes_ * state.velocity,
          state.heading - mission_.planner().frame().yaw_rad()};
}

std::unique_ptr<Controller> Scenario::controller(std::uint32_t agent, std::uint64_t seed,
                                                 double sharing_period) const {
  const v1::Planner& planner = mission_.planner();
  Controller::Options options{.time_step = mission_.time_step_s(),
                              .sharing_period = sharing_period,
                              .iterations = static_cast<int>(planner.iterations()),
                              .seed = seed};
  if (planner.has_horizon_s()) options.horizon = planner.horizon_s();
  const Roadmap* roadmap =
      roadmaps_.empty() ? nullptr : &roadmaps_.at(berth(mission_, member(agent)));
  return make_controller(planner.method(),
                         {basis_, target_, *planning_dynamics_.at(agent), roadmap}, options);
}

}  // namespace ergoswarm
