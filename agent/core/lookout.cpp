#include "ergoswarm/agent/core/lookout.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

// Long enough for a beacon to get through each way, nearly always.
double listening_time(const v1::Mission& mission) {
  return std::min(
      mission.safety().timeout_s(),
      link_delay(mission) + (2 + tries_to_get_through(mission)) * mission.time_step_s());
}

}  // namespace

Lookout::Lookout(const Scenario& scenario, std::uint32_t self, std::uint64_t seed, double now)
    : scenario_(scenario),
      self_(self),
      filter_(scenario.dynamics(self), scenario.space(),
              {.time_step = scenario.mission().time_step_s(),
               .clearance = scenario.mission().safety().clearance_m(),
               .position_error = position_error(scenario.mission(), scenario.member(self)),
               .notice = link_delay(scenario.mission()) + 2.5 * scenario.mission().time_step_s(),
               .seed = seed}) {
  if (!scenario.has_beacons()) return;
  const v1::Mission& mission = scenario.mission();
  if (now > 0) listen_from(now);
  teammates_.resize(scenario.team_size());
  for (std::uint32_t agent = 0; agent < scenario.team_size(); ++agent) {
    const v1::Member& member = scenario.member(agent);
    const auto separation = separation_between(mission, scenario.member(self), member);
    const auto from_column = separation_from_column(mission, scenario.member(self), member);
    const bool may_cross = is_drone(scenario.member(self)) && is_drone(member);
    const auto from_above = may_cross ? mission.safety().separation_m() : separation;
    if (agent == self || !from_above) continue;
    teammates_[agent].separations = {separation, from_column, std::nullopt, from_above};
    teammates_[agent].last = {.dynamics = &scenario.dynamics(agent),
                              .state = scenario.start(agent),
                              .position_error = position_error(mission, member)};
    // The mission stands for a first beacon, so that one who is never heard is still avoided.
    if (!member.has_vehicle()) teammates_[agent].seen_at = join_time_s(mission, agent).value_or(0);
  }
}

void Lookout::listen_from(double time_s) {
  if (scenario_.has_beacons()) listens_until_ = time_s + listening_time(scenario_.mission());
}

void Lookout::hear(double now, const v1::Beacon& beacon) {
  if (beacon.agent() >= teammates_.size()) return;
  Teammate& teammate = teammates_[beacon.agent()];
  const State state{to_point(beacon.position()), to_point(beacon.velocity()), beacon.heading_rad()};
  const bool is_news = beacon.time_s() >= (teammate.seen_at > now ? 0 : teammate.seen_at);
  if (teammate.last.dynamics == nullptr || !is_news || !v1::Beacon::Level_IsValid(beacon.level()) ||
      !std::isfinite(state.position.sum() + state.velocity.sum() + state.heading) ||
      beacon.refuge() >= static_cast<std::uint32_t>(teammate.last.dynamics->refuges())) {
    return;
  }
  teammate.seen_at = std::min(now, beacon.time_s());
  teammate.heard_at = now;
  teammate.level = beacon.level();
  teammate.last.state = state;
  teammate.last.refuge = static_cast<int>(beacon.refuge());
}

// Of two drones only the lower gives way, and so only that one is held back.
std::optional<std::pair<std::uint32_t, double>> Lookout::crowder(double now,
                                                                 const Point& position) const {
  for (std::uint32_t agent = 0; const Teammate& teammate : teammates_) {
    const double distance = (teammate.last.state.position - position).norm();
    const bool is_low = teammate.level != v1::Beacon::LEVEL_IN_LAYER &&
                        now - teammate.seen_at <= scenario_.mission().safety().timeout_s();
    if (is_low && distance < teammate.separations[v1::Beacon::LEVEL_BETWEEN].value_or(0))
      return std::pair(agent, distance);
    ++agent;
  }
  return std::nullopt;
}

std::optional<v1::Beacon> Lookout::beacon(double now, const State& state) const {
  if (teammates_.empty()) return std::nullopt;
  const int axes = scenario_.space().box().dimensions;
  v1::Beacon beacon;
  beacon.set_agent(self_);
  beacon.set_time_s(now);
  beacon.mutable_position()->Add(state.position.data(), state.position.data() + axes);
  beacon.mutable_velocity()->Add(state.velocity.data(), state.velocity.data() + axes);
  beacon.set_heading_rad(state.heading);
  beacon.set_refuge(former_refuge_);
  beacon.set_level(level_);
  return beacon;
}

SafetyFilter::Verdict Lookout::guard(double now, const State& state,
                                     const std::optional<Point>& wanted) {
  bool is_unsure = now < listens_until_;
  near_.clear();
  for (Teammate& teammate : teammates_) {
    SafetyFilter::Neighbour& last = teammate.last;
    // One that has to come down through the layers gives way to all in the air, as they do to it.
    const bool is_under =
        level_ == v1::Beacon::LEVEL_ABOVE && teammate.level != v1::Beacon::LEVEL_ON_GROUND;
    last.separation = teammate.separations[is_under ? level_ : teammate.level].value_or(0);
    last.age = now - teammate.seen_at;
    last.overdue = now - teammate.heard_at;
    const bool is_about = last.age >= 0 && last.age <= scenario_.mission().safety().timeout_s();
    if (last.separation > 0 && is_about &&
        (last.state.position - state.position).norm() < filter_.reach(last)) {
      near_.push_back(last);
      // Two who flee from where the other was may be fleeing side by side.
      is_unsure = is_unsure || teammate.seen_at <= recovered_at_;
    }
  }
  former_refuge_ = filter_.refuge();
  const SafetyFilter::Verdict verdict =
      is_unsure || !wanted ? filter_.hold(state, near_) : filter_.filter(state, *wanted, near_);
  if (verdict.action == SafetyFilter::Action::kRecovering) recovered_at_ = now;
  if (is_unsure) return {verdict.command, SafetyFilter::Action::kRecovering};
  const bool holds_as_wanted = !wanted && verdict.action == SafetyFilter::Action::kChanged;
  return {verdict.command, holds_as_wanted ? SafetyFilter::Action::kPassed : verdict.action};
}

}  // namespace ergoswarm
