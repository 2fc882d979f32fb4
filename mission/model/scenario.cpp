#include "ergoswarm/mission/model/scenario.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/target/coefficients.h"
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

TaskPtr own_task(const v1::Mission& mission) {
  auto terrain = std::make_shared<const Terrain>(mission);
  return std::make_shared<const Task>(
      Task{terrain, planning_target(mission), atlas_of(mission, terrain->space(), false)});
}

}  // namespace

Scenario::Scenario(v1::Mission mission) try
    : mission_(of_known_format(std::move(mission))),
      scheme_(scheme_named(mission_.comms().scheme())),
      has_beacons_(needs_beacons(mission_)),
      planning_axes_(to_planning_axes(mission_)),
      basis_(planning_basis(mission_)),
      view_modes_(view_basis(mission_).modes()),
      task_(own_task(mission_)),
      stations_(lay_out_stations(mission_, space())),
      hidden_targets_(Drifters::hidden_in(mission_)) {
  if (task_->atlas) sensors_ = sensors_on(mission_, task_->atlas->grid);
  if (std::optional<search::Current> current = current_of(mission_))
    current_ = std::make_shared<const search::Current>(std::move(*current));
  require_safe_pairings(mission_);
  for (const v1::Member& member : mission_.agents()) {
    dynamics_.push_back(dynamics_of(mission_, member));
    planning_dynamics_.push_back(dynamics_of(mission_, member, planning_axes_));
  }
} catch (const std::invalid_argument& error) {
  throw BadInput(error.what());
}

State Scenario::start(std::uint32_t agent) const {
  return {.position = to_point(member(agent).start()), .heading = member(agent).heading_rad()};
}

bool Scenario::can_land(std::uint32_t agent, const State& state) const {
  // A real vehicle's measured speed is never zero.
  constexpr double kRealRestMps = 0.5;
  const Dynamics& model = dynamics(agent);
  const double rest_mps = member(agent).has_vehicle() ? kRealRestMps : 1e-3 * model.max_speed();
  return model.loiter_radius() > 0 || state.velocity.norm() <= rest_mps;
}

State Scenario::to_planning(const State& state) const {
  if (!mission_.planner().has_frame()) return state;
  return {planning_axes_ * state.position, planning_axes_ * state.velocity,
          state.heading - mission_.planner().frame().yaw_rad()};
}

std::unique_ptr<Controller> Scenario::controller(const Task& task, std::uint32_t agent,
                                                 std::uint64_t seed, double sharing_period,
                                                 const v1::Band* band,
                                                 search::Outlook* outlook) const {
  const v1::Planner& planner = mission_.planner();
  Controller::Options options{.time_step = mission_.time_step_s(),
                              .sharing_period = sharing_period,
                              .iterations = static_cast<int>(planner.iterations()),
                              .seed = seed};
  if (planner.has_horizon_s()) options.horizon = planner.horizon_s();
  const Roadmap* roadmap = task.terrain->roadmap(berth(mission_, member(agent)));
  const CoverageProblem problem{basis_, task.target, *planning_dynamics_.at(agent), roadmap};
  if (const search::Method* method = search::method_named(planner.method()); method && outlook) {
    const bool reads_worth = !method->needs_heat || planner.source() == planner.SOURCE_EXPONENTIAL;
    return search::make_controller(
        *method,
        {problem, task.terrain->space(), *task.atlas, *outlook, sensors_, agent, reads_worth},
        options);
  }
  if (band == nullptr || !fits(*band, mission_))
    return make_controller(planner.method(), problem, options);
  return make_band_controller(*band, planner.method(), problem, options);
}

Journey Scenario::journey(const Task& task, std::uint32_t agent, std::uint64_t seed,
                          const Point& goal) const {
  // Teammates who make for one place stand round it, each with its margins.
  const double error = position_error(mission_, member(agent));
  const double room = 2 * (berth(mission_, member(agent)) - mission_.safety().clearance_m()) +
                      1.5 * mission_.safety().separation_m();
  const auto rivals = std::ranges::count_if(mission_.agents(), [&](const v1::Member& other) {
    return (to_point(other.start()) - goal).norm() <= 2 * room;
  });
  // A drone waits for its own pad to be clear, as the ground beside it may not be fit to land on.
  const bool may_stand_aside = has_beacons_ && !is_drone(member(agent));
  const Journey::Options options{
      .time_step = mission_.time_step_s(),
      .berth = berth(mission_, member(agent)),
      .position_error = error,
      .near_enough = may_stand_aside ? room * std::sqrt(1.0 + rivals) : 0,
      .seed = seed};
  return {*planning_dynamics_.at(agent), task.terrain->planning_space(),
          task.terrain->roadmap(options.berth), planning_axes_ * goal, options};
}

}  // namespace ergoswarm
