#include "ergoswarm/planner/offline/solver/audit.h"

#include <algorithm>

#include "ergoswarm/planner/offline/solver/first_guess.h"

namespace ergoswarm {
namespace {

// For a start that lies on its limit.
constexpr double kOnTheLimit = 1e-9;

bool is_clear(const Setup& setup, const Points& path, double clearance) {
  const double least = clearance - kOnTheLimit * setup.size;
  if ((path.colwise().minCoeff().transpose() - setup.bounds().lower).minCoeff() < least ||
      (setup.bounds().upper - path.colwise().maxCoeff().transpose()).minCoeff() < least ||
      !path.allFinite()) {
    return false;
  }
  for (Eigen::Index k = 1; setup.roadmap && k < path.rows(); ++k) {
    const Point from(path(k - 1, 0), path(k - 1, 1), 0);
    const Point to(path(k, 0), path(k, 1), 0);
    const double room = setup.roadmap->ground().clearance(from, to, clearance + setup.size * 1e-6);
    // Crossing a wall gives 0, and so does starting on one.
    const bool may_touch = k == 1 && setup.roadmap->ground().contains((from + to) / 2);
    if (room < least || (room <= 0 && !may_touch)) return false;
  }
  return true;
}

// A path may begin on a wall, but cannot come to one.
bool is_free(const Setup& setup, const Eigen::VectorXd& place, bool is_goal) {
  const double least = setup.problem.clearance - kOnTheLimit * setup.size;
  if ((place - setup.bounds().lower).cwiseMin(setup.bounds().upper - place).minCoeff() < least)
    return false;
  if (!setup.roadmap) return true;
  const double room = setup.roadmap->ground().clearance({place[0], place[1], 0});
  return room >= least && (room > 0 || !is_goal);
}

double closest_approach(const Points& one, const Points& other) {
  const Eigen::MatrixXd gaps = (one - other).transpose();
  double least = gaps.col(0).norm();
  for (Eigen::Index k = 1; k < gaps.cols(); ++k) {
    const auto way = gaps.col(k) - gaps.col(k - 1);
    const double share =
        way.isZero(0) ? 0 : std::clamp(-gaps.col(k - 1).dot(way) / way.squaredNorm(), 0.0, 1.0);
    least = std::min(least, (gaps.col(k - 1) + share * way).norm());
  }
  return least;
}

}  // namespace

std::string trespass_in(const Setup& setup, const std::vector<Points>& paths, double clearance) {
  for (int vehicle = 0; vehicle < setup.team_size(); ++vehicle) {
    if (!is_clear(setup, paths[vehicle], clearance))
      return setup.name_of(vehicle) + " does not keep clear of the boundary and the keep-outs";
  }
  for (const auto& [one, other, distance] : setup.problem.separations) {
    const double least = closest_approach(paths[one], paths[other]);
    if (least >= distance - kOnTheLimit * setup.size) continue;
    return setup.name_of(one) + " and " + setup.name_of(other) + " come within " + figure(least) +
           " m of each other";
  }
  return "";
}

std::string shortfall_in(const Setup& setup, const std::vector<Course>& courses) {
  const int axes = setup.axes();
  for (int vehicle = 0; vehicle < setup.team_size(); ++vehicle) {
    const Motion& motion = courses[vehicle].motion();
    const Eigen::MatrixXd& states = courses[vehicle].states();
    if (motion.has_inertia() &&
        states.bottomRows(axes).colwise().norm().maxCoeff() > motion.top_speed()) {
      return setup.name_of(vehicle) + " goes too fast";
    }
    const std::optional<Eigen::VectorXd>& goal = setup.problem.vehicles[vehicle].goal;
    if (!goal) continue;
    const double miss = (states.rightCols<1>().head(axes) - *goal).norm();
    if (miss > kGoalTolerance * setup.size)
      return setup.name_of(vehicle) + " ends " + figure(miss) + " m from its goal";
    if (motion.has_inertia() && states.rightCols<1>().tail(axes).norm() >
                                    5 * kGoalTolerance * setup.cruise_speed(vehicle)) {
      return setup.name_of(vehicle) + " is not at rest at its goal";
    }
  }
  return "";
}

std::string impossibility_in(const Setup& setup) {
  const PlanProblem& problem = setup.problem;
  const auto place_of = [&](int vehicle, bool at_goal) {
    return at_goal ? problem.vehicles[vehicle].goal : problem.vehicles[vehicle].start;
  };
  for (const bool at_goal : {false, true}) {
    const std::string what = at_goal ? "goal" : "start";
    for (int vehicle = 0; vehicle < setup.team_size(); ++vehicle) {
      const std::optional<Eigen::VectorXd> place = place_of(vehicle, at_goal);
      if (!place || is_free(setup, *place, at_goal)) continue;
      return "the " + what + " of " + setup.name_of(vehicle) +
             " is outside the free space that can be reached, or too near its edge";
    }
    for (const auto& [one, other, distance] : problem.separations) {
      if (!place_of(one, at_goal) || !place_of(other, at_goal) ||
          (*place_of(one, at_goal) - *place_of(other, at_goal)).norm() >=
              distance - kOnTheLimit * setup.size)
        continue;
      return "the " + what + "s of " + setup.name_of(one) + " and " + setup.name_of(other) +
             " are closer than their separation";
    }
  }
  for (int vehicle = 0; vehicle < setup.team_size(); ++vehicle) {
    const PlanProblem::Vehicle& posed = problem.vehicles[vehicle];
    if (!posed.goal) continue;
    if (!way_between(setup, posed.start, *posed.goal))
      return setup.name_of(vehicle) + " has no way to its goal";
    const double least_s = setup.motions[vehicle]->least_seconds(*posed.goal - posed.start);
    if (least_s > problem.duration) {
      return setup.name_of(vehicle) + " needs at least " + figure(least_s) +
             " s to reach its goal, and the duration is " + figure(problem.duration) + " s";
    }
  }
  return "";
}

}  // namespace ergoswarm
