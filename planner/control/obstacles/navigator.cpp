#include "ergoswarm/planner/control/obstacles/navigator.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <Eigen/Geometry>

#include "ergoswarm/planner/control/obstacles/errand.h"
#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm {
namespace {

// In segments at full speed.
constexpr double kCorridorMargin = 0.12;
constexpr double kDeepestBreach = 1.5 * kCorridorMargin;
constexpr double kCorridorFreedom = 2;

// A fixed wing needs its whole circle to get through a gap, but can fly close along a wall.
double path_berth(const CoverageProblem& problem) {
  constexpr double kShareForgone = 0.8;
  return std::max(0.0, problem.roadmap->berth() - kShareForgone * problem.dynamics.loiter_radius());
}

Point no_longer_than(const Point& vector, double length) {
  return vector * std::min(1.0, length / std::max(vector.norm(), 1e-300));
}

}  // namespace

Navigator::Navigator(const CoverageProblem& problem, PathCost& cost, Optimise optimise,
                     std::uint64_t seed)
    : problem_(problem),
      cost_(cost),
      optimise_(std::move(optimise)),
      berth_(path_berth(problem)),
      corridor_(problem.roadmap->ground(), berth_ + kCorridorMargin * cost.stride(),
                kCorridorFreedom * cost.stride()),
      random_(seed),
      waypoints_(cost.segments() + 1),
      wishes_(cost.segments()) {}

bool Navigator::is_clear(const Point& position) const {
  return problem_.roadmap->ground().clearance({position.x(), position.y(), 0}, cost_.stride()) > 0;
}

void Navigator::replan(const Start& start, const Eigen::MatrixXd& surplus, Eigen::VectorXd& x) {
  cost_.pose(start.expected, start.first_seconds, surplus);
  std::ignore = cost_.value(x);
  wishes_ = cost_.wishes();
  for (int i = 0; i <= cost_.segments(); ++i) waypoints_[i] = cost_.state(i).position;

  cost_.pose(start.actual, start.first_seconds, surplus);
  rejoin();
  constexpr double kSoftening = 0.85;
  firmness_ = std::max(1.0, kSoftening * firmness_);
  polish(x);

  constexpr double kToursPerHorizon = 15;
  seconds_since_tour_ += start.seconds_flown;
  if (seconds_since_tour_ * kToursPerHorizon < cost_.segments() * cost_.seconds(1)) return;
  seconds_since_tour_ = 0;
  const Corridor usual = corridor_;
  draft_tour(surplus.col(surplus.cols() / 2));
  Eigen::VectorXd tour(x.size());
  polish(tour);
  const double toured = long_run_cost(tour);
  cost_.confine(usual, firmness_);
  if (toured < long_run_cost(x)) x = tour;
  cost_.confine(corridor_, firmness_);
}

// A long way round a wall pays off mostly beyond the horizon.
double Navigator::long_run_cost(const Eigen::VectorXd& x) {
  const double within = cost_.value(x);
  return within + cost_.prospect();
}

// A soft corridor is the easiest to optimise in, but a plan that pays its way through a wall would
// leave the vehicle waiting in front of it.
void Navigator::polish(Eigen::VectorXd& x) {
  constexpr double kFirmest = 200;
  constexpr double kFirmer = 6;
  corridor_.surround(waypoints_);
  for (;; firmness_ *= kFirmer) {
    follow(x);
    cost_.confine(corridor_, firmness_);
    optimise_(x);
    if (firmness_ * kFirmer > kFirmest) return;
    std::ignore = cost_.value(x);
    if (!breaks_out()) return;
  }
}

bool Navigator::breaks_out() const {
  const double allowed = kDeepestBreach * cost_.stride();
  for (int i = 0; i < cost_.segments(); ++i) {
    // The start is given, so it is no fault of the plan's.
    if (i > 0 && corridor_.depth(i, cost_.state(i).position) > allowed) return true;
    if (corridor_.depth(i, cost_.state(i + 1).position) > allowed) return true;
  }
  return false;
}

// Joins the last path from where the vehicle really is, and moves it off any wall.
void Navigator::rejoin() {
  Point old_start = std::exchange(waypoints_[0], cost_.state(0).position);
  for (int i = 0; i < cost_.segments(); ++i) {
    const double seconds = cost_.seconds(i);
    const Point step = slide(
        waypoints_[i],
        no_longer_than(waypoints_[i + 1] - waypoints_[i], problem_.dynamics.max_speed() * seconds));
    wishes_[i] += (step - (waypoints_[i + 1] - old_start)) / cost_.seconds(1);
    old_start = std::exchange(waypoints_[i + 1], waypoints_[i] + step);
  }
}

Point Navigator::slide(const Point& from, const Point& step) const {
  for (const double angle : {0.0, 0.15, -0.15, 0.4, -0.4, 0.8, -0.8, 1.2, -1.2}) {
    Point turned = std::cos(angle) * (Eigen::AngleAxisd(angle, Point::UnitZ()) * step);
    if (problem_.roadmap->passable(from.head<2>(), (from + turned).head<2>(), berth_))
      return turned;
  }
  return Point::Zero();
}

// A new path, through the places that need it most.
void Navigator::draft_tour(Coefficients surplus) {
  constexpr int kMostErrands = 4;
  constexpr int kCandidates = 48;
  const Dynamics& dynamics = problem_.dynamics;
  // A vehicle that is slow to brake would overshoot every corner.
  const double nimbleness = cost_.seconds(1) / std::max(dynamics.braking_time(), 1e-9);
  const double speed = dynamics.max_speed() *
                       (dynamics.loiter_radius() > 0 ? 1 : std::min(1.0, std::sqrt(nimbleness)));

  // Some tours are for what is handy, and some for what is needed however far it is.
  const double far_sight = random_() % 2 == 0 ? 1 : 5;

  Basis::Waves waves(problem_.basis);
  std::vector<Point> corners;
  auto next = corners.end();
  int errands = 0;
  waypoints_[0] = cost_.state(0).position;
  for (int i = 0; i < cost_.segments(); ++i) {
    const Point& from = waypoints_[i];
    const double seconds = cost_.seconds(i);
    if (next == corners.end() && errands++ < kMostErrands) {
      const double range = far_sight * speed * cost_.seconds(1) * (cost_.segments() - i);
      corners = choose_errand(problem_, from, surplus, {range, kCandidates}, random_);
      next = corners.begin();
    }
    // A segment is straight, so it goes on round a corner only as far as it can cut it.
    Point to = from;
    for (double left = speed * seconds; next != corners.end() && left > 0;) {
      const double distance = (*next - to).norm();
      const Point farther = to + no_longer_than(*next - to, left);
      if (to != from && !problem_.roadmap->passable(from.head<2>(), farther.head<2>())) break;
      to = farther;
      left -= distance;
      if (left >= 0) ++next;
    }
    waypoints_[i + 1] = to;
    wishes_[i] = (to - from) / seconds;
    problem_.basis.sample(0.5 * (from + to), waves);
    problem_.basis.deposit(waves, seconds, surplus);
    surplus -= seconds * problem_.target;
  }
}

// Sets `x` to the path on which the vehicle would chase the waypoints.
void Navigator::follow(Eigen::VectorXd& x) const {
  const Dynamics& dynamics = problem_.dynamics;
  const double settling_s = std::max(cost_.seconds(1), dynamics.braking_time());
  State state = cost_.state(0);
  for (int i = 0; i < cost_.segments(); ++i) {
    const Point wish =
        cost_.set_wish(x, i, wishes_[i] + (waypoints_[i] - state.position) / settling_s);
    state = dynamics.sketch(state, wish, cost_.seconds(i));
  }
}

}  // namespace ergoswarm
