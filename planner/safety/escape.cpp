#include "ergoswarm/planner/safety/escape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Eigen/Geometry>

namespace ergoswarm {

Escape::Escape(const Dynamics& dynamics, const Hazard& walls,
               std::span<const SafetyFilter::Neighbour> neighbours, const State& state,
               double time_step, const Point& leaning)
    : dynamics_(dynamics),
      walls_(walls),
      neighbours_(neighbours),
      state_(state),
      leaning_(leaning),
      time_step_(time_step),
      goal_(walls.walls->nearest_free(state.position)) {
  if (goal_ == state.position && walls.is_breached()) {
    const double room = walls.limit + walls.margin + dynamics.loiter_radius();
    goal_ = walls.walls->haven(goal_, room).value_or(goal_);
  }
  double metres = std::max(0.0, walls.margin - walls.vehicle_gap);
  for (const auto& neighbour : neighbours) metres = std::max(metres, neighbour.separation);
  seconds_ = 2 * (time_step + dynamics.braking_time() + metres / dynamics.max_speed());
}

std::vector<Point> Escape::commands() const {
  constexpr int kBearings = 24;
  const FreeSpace& space = *walls_.walls;
  const Point way_out = goal_ - state_.position;
  const Point first = way_out.isZero(0) ? leaning_ : way_out.normalized();
  const int bearings = space.box().dimensions == 1 ? 2 : kBearings;
  std::vector<Point> directions;
  for (int i = 0; i < bearings; ++i) {
    Point turned = Eigen::AngleAxisd(2 * std::numbers::pi * i / bearings, Point::UnitZ()) * first;
    turned.tail(3 - space.box().dimensions).setZero();
    directions.push_back(turned);
    if (space.box().dimensions == 3) directions.emplace_back(turned.x(), turned.y(), -turned.z());
  }
  std::vector<Point> commands;
  for (const double share : {1.0, 0.3}) {
    for (const Point& direction : directions) {
      commands.push_back(dynamics_.attainable(share * dynamics_.max_speed() * direction));
    }
    if (dynamics_.loiter_radius() > 0) break;
  }
  return commands;
}

double Escape::cost(const Point& command) const {
  constexpr int kMostSteps = 20;
  constexpr double kShortfallWeight = 0.01;
  const int steps = std::min<int>(kMostSteps, std::ceil(seconds_ / time_step_));
  State state = state_;
  double cost = 0;
  double elapsed = 0;
  for (int step = 0; step < steps; ++step) {
    // The first steps are the real ones, and later ones grow to fill the time.
    const double seconds =
        time_step_ + 2 * std::max(0.0, seconds_ / steps - time_step_) * step / steps;
    const State next = dynamics_.step(state, command, seconds);
    elapsed += seconds;
    const double missing = shortfall(next, elapsed);
    cost +=
        seconds * (depth({state.position, next.position}, elapsed) + kShortfallWeight * missing);
    if (missing == 0) break;
    // In a narrow place, every way is as bad as staying but for where it leads.
    if (goal_ != state_.position && walls_.gap_to(dynamics_.refuge(next, 0)) < 0)
      cost += seconds * kShortfallWeight * (goal_ - next.position).norm();
    state = next;
  }
  return cost;
}

// Each vehicle pictures the others a little to its own side, or two on one spot would choose alike.
Point Escape::drift(const SafetyFilter::Neighbour& neighbour, double seconds) const {
  constexpr double kLean = 0.1;
  const bool keeps_going = neighbour.dynamics->loiter_radius() > 0;
  const double moving_s = neighbour.age + (keeps_going ? seconds : 0);
  return moving_s * neighbour.state.velocity - kLean * neighbour.separation * leaning_;
}

double Escape::depth(const Stretch<Point>& way, double seconds) const {
  constexpr double kWallWeight = 10;
  const FreeSpace& space = *walls_.walls;
  double depth = kWallWeight * std::max(0.0, -walls_.gap_to({{way.to, way.to}}));
  const bool breaks_in = space.clearance(way.from, walls_.margin) > 0 &&
                         space.clearance(way.from, way.to, walls_.margin) <= 0;
  if (breaks_in) depth += kWallWeight * dynamics_.max_speed() * seconds_;
  for (const auto& neighbour : neighbours_) {
    const Point there = neighbour.state.position + drift(neighbour, seconds);
    depth += std::max(0.0, neighbour.separation - (way.to - there).norm());
  }
  return depth;
}

// By how much the best of the state's refuges lacks room.
double Escape::shortfall(const State& state, double seconds) const {
  double least = FreeSpace::kAnyDistance;
  for (int which = 0; which < dynamics_.refuges(); ++which) {
    const Refuge own = dynamics_.refuge(state, which);
    double sum = std::max(0.0, walls_.margin - walls_.gap_to(own));
    for (const auto& neighbour : neighbours_) {
      State theirs = neighbour.state;
      theirs.position += drift(neighbour, std::min(seconds, time_step_));
      const Hazard hazard{
          .refuge = neighbour.dynamics->refuge(theirs, neighbour.refuge),
          .limit = 1.2 * neighbour.separation + walls_.doubt + 2 * neighbour.position_error};
      sum += std::max(0.0, -hazard.gap_to(own));
    }
    least = std::min(least, sum);
  }
  return least;
}

}  // namespace ergoswarm
