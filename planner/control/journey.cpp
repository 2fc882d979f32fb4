#include "ergoswarm/planner/control/journey.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/planner/draw.h"

namespace ergoswarm {
namespace {

Point with_room(const FreeSpace& space, const Point& goal, double room) {
  const Point free = space.nearest_free(goal);
  return space.haven(free, room).value_or(free);
}

}  // namespace

Journey::Journey(const Dynamics& dynamics, const FreeSpace& space, const Roadmap* roadmap,
                 const Point& goal, const Options& options)
    : dynamics_(dynamics),
      space_(space),
      roadmap_(roadmap),
      options_(options),
      goal_(with_room(space, goal, options.berth + 0.1 * dynamics.max_speed() * options.time_step)),
      tolerance_m_(0.25 * dynamics.max_speed() * options.time_step + options.position_error +
                   1.1 * dynamics.loiter_radius()),
      random_(options.seed) {}

std::optional<Point> Journey::steer(const State& state) {
  if (stage_ != Stage::kUnderWay) return std::nullopt;
  const Point& position = state.position;
  if (route_.corners.empty() || has_lost_its_way(position)) {
    route_ = route_from(position);
    least_left_m_ = HUGE_VAL;
  }
  drop_passed_corners(position);
  saw_next_corner_ = !is_behind_a_wall(position, route_.corners.back());

  const Point stopping_at =
      dynamics_.loiter_radius() > 0 ? position : dynamics_.refuge(state, 0).axis.to;
  const double off = std::max((route_.corners.front() - position).norm(),
                              (route_.corners.front() - stopping_at).norm());
  if (route_.corners.size() == 1 && off <= tolerance_m_ && sees(position, route_.corners.front())) {
    stage_ = route_.end;
    route_.corners.clear();
  } else if (is_stalled(position)) {
    const double near_m = options_.near_enough + 3 * tolerance_m_;
    if (route_.end == Stage::kUnderWay) {
      route_.corners.clear();
    } else if (route_.corners.size() == 1 && off <= near_m) {
      stage_ = route_.end;
      route_.corners.clear();
    } else {
      step_aside(position);
    }
  }
  if (route_.corners.empty()) return std::nullopt;

  const Point way = route_.corners.back() - position;
  const double seconds = std::max(options_.time_step, 0.7 * dynamics_.braking_time());
  return Point(way / std::max(seconds, way.norm() / dynamics_.max_speed()));
}

double Journey::seconds_from(const Point& position) const {
  double seconds = dynamics_.braking_time();
  Point at = position;
  // A second route is needed only from where the first has led out of a wall.
  for (int routes = 0; routes < 2; ++routes) {
    Route route = route_from(at);
    if (route.end == Stage::kCutOff) break;
    std::ranges::reverse(route.corners);
    for (const Point& corner : route.corners) {
      const Point leg = corner - std::exchange(at, corner);
      if (leg.isZero(0)) continue;
      seconds += leg.norm() / dynamics_.attainable(dynamics_.max_speed() * leg.normalized()).norm();
    }
    if (route.end == Stage::kArrived) return seconds;
  }
  return HUGE_VAL;
}

Journey::Route Journey::route_from(const Point& position) const {
  Route route{.corners = {goal_}};
  if (sees(position, goal_)) return route;
  const Routes routes(*roadmap_, position.head<2>());
  if (routes.reached().empty()) {
    // It is in a wall or a cranny. Once out, it looks again.
    return {{with_room(space_, position, options_.berth + 2 * tolerance_m_)}, Stage::kUnderWay};
  }

  const Routes from_goal(*roadmap_, goal_.head<2>());
  const auto whole_length = [&](int place) {
    return routes.length(place) + from_goal.length(place);
  };
  const auto left_to_go = [&](int place) {
    return (roadmap_->places()[place] - goal_.head<2>()).norm();
  };
  int meeting = std::ranges::min(routes.reached(), {}, whole_length);
  std::vector<Spot> spots;
  if (std::isfinite(whole_length(meeting))) {
    spots = from_goal.to(meeting);
  } else {
    meeting = std::ranges::min(routes.reached(), {}, left_to_go);
    route.corners.clear();
    // A goal in a nook may be out of sight of every place, and yet be beside one.
    const Spot& nearest = roadmap_->places()[meeting];
    const Point beside(nearest.x(), nearest.y(), goal_.z());
    if (space_.clearance(beside, goal_, 0) < 0 || !from_goal.reached().empty())
      route.end = Stage::kCutOff;
  }
  const std::vector<Spot> outward = routes.to(meeting);
  spots.insert(spots.end(), outward.rbegin(), outward.rend());
  for (const Spot& spot : spots) route.corners.emplace_back(spot.x(), spot.y(), goal_.z());
  return route;
}

// Others are in the way. It goes somewhere in sight, farther each time, and starts again from
// there.
void Journey::step_aside(const Point& position) {
  constexpr int kTries = 16;
  const auto draw = [this] { return 2 * draw_share(random_) - 1; };
  const double reach = ++stalls_ * (options_.near_enough + 4 * tolerance_m_);
  route_.corners.clear();
  for (int tried = 0; tried < kTries && route_.corners.empty(); ++tried) {
    Point aside = position;
    for (int axis = 0; axis < space_.box().dimensions; ++axis)
      aside[axis] += reach * draw() / (1 + tried);
    if (space_.contains(aside) && sees(position, aside)) route_.corners = {aside};
  }
  route_.end = Stage::kUnderWay;
  least_left_m_ = HUGE_VAL;
}

void Journey::drop_passed_corners(const Point& position) {
  while (route_.corners.size() > 1 && (sees(position, route_.corners.end()[-2]) ||
                                       (route_.corners.back() - position).norm() <
                                           0.1 * tolerance_m_ + dynamics_.loiter_radius())) {
    route_.corners.pop_back();
  }
}

bool Journey::sees(const Point& from, const Point& to) const {
  return roadmap_ == nullptr || roadmap_->passable(from.head<2>(), to.head<2>());
}

bool Journey::is_behind_a_wall(const Point& from, const Point& to) const {
  return roadmap_ != nullptr && space_.clearance(from, to, tolerance_m_) <= 0;
}

// A wide turn can take it down the wrong side of a thin wall. One that circles by a wall loses
// sight again and again, and must be left to stall.
bool Journey::has_lost_its_way(const Point& position) {
  constexpr int kMostTimes = 3;
  return saw_next_corner_ && is_behind_a_wall(position, route_.corners.back()) &&
         ++ways_lost_ <= kMostTimes;
}

bool Journey::is_stalled(const Point& position) {
  double left_m = (route_.corners.back() - position).norm();
  for (size_t i = 1; i < route_.corners.size(); ++i)
    left_m += (route_.corners[i] - route_.corners[i - 1]).norm();
  stalled_s_ += options_.time_step;
  if (left_m < least_left_m_ - tolerance_m_) {
    least_left_m_ = left_m;
    stalled_s_ = 0;
  }
  // Long enough to turn right round, and to slide past another vehicle.
  return stalled_s_ > 20 * options_.time_step + 6 * dynamics_.braking_time() +
                          (options_.near_enough + 2 * tolerance_m_) / dynamics_.max_speed();
}

}  // namespace ergoswarm
