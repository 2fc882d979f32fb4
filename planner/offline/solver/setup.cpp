#include "ergoswarm/planner/offline/solver/setup.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "ergoswarm/planner/offline/in_three_axes.h"
#include "ergoswarm/planner/offline/named.h"

namespace ergoswarm {
namespace {

void require(bool holds, const std::string& rule) {
  if (!holds) throw std::invalid_argument(rule);
}

bool is_positive(double number) { return number > 0 && std::isfinite(number); }

void check_numbers(const PlanProblem& problem, const PlanOptions& options) {
  require(!problem.vehicles.empty(), "a plan needs at least one vehicle");
  require(is_positive(problem.duration), "duration must be positive");
  require(problem.clearance >= 0 && std::isfinite(problem.clearance),
          "clearance must be at least 0");
  require(options.steps >= 2, "steps must be at least 2");
  require(options.iterations > 0 && options.starts.value_or(1) > 0 && options.candidates > 0,
          "iterations, starts and candidates must be positive");
  require(is_positive(options.bound.value_or(1)) && is_positive(options.disturbance.value_or(1)),
          "bound and disturbance must be positive");
  require(options.barrier_rate > 0 && options.barrier_rate <= 1,
          "barrier_rate must be over 0, and at most 1");
  const int axes = problem.target.bounds().dimensions();
  require(problem.free_ground.empty() || axes >= 2, "keep-outs need at least two dimensions");
  for (const PlanProblem::Vehicle& vehicle : problem.vehicles) {
    for (const Eigen::VectorXd& place : {vehicle.start, vehicle.goal.value_or(vehicle.start)}) {
      require(place.size() == axes && place.allFinite() && std::isfinite(vehicle.heading),
              "each start and goal must have " + std::to_string(axes) + " finite coordinates");
    }
  }
  for (const auto& [one, other, distance] : problem.separations) {
    require(std::min(one, other) >= 0 && std::max(one, other) < std::ssize(problem.vehicles) &&
                one != other && is_positive(distance),
            "a separation needs two of the vehicles, and a positive distance");
  }
}

}  // namespace

Setup::Setup(const PlanProblem& posed, const PlanOptions& chosen)
    : problem(posed),
      options(chosen),
      size(bounds().longest_side()),
      is_distance(row_named(metric_kinds(), options.metric, "metric").is_distance) {
  check_numbers(problem, options);
  for (const PlanProblem::Vehicle& vehicle : problem.vehicles)
    motions.push_back(make_motion(vehicle));
  if (problem.free_ground.empty()) return;
  const Box ground = box_of({bounds().lower.head(2), bounds().upper.head(2)});
  roadmap.emplace(FreeSpace(ground, problem.free_ground), problem.clearance + 2e-3 * size);
}

std::string Setup::name_of(int vehicle) const {
  const std::string& name = problem.vehicles[vehicle].name;
  return name.empty() ? "vehicle " + std::to_string(vehicle) : name;
}

bool Setup::touches_a_wall(const Spot& from, const Spot& to) const {
  return roadmap->ground().clearance({from.x(), from.y(), 0}, {to.x(), to.y(), 0}, 1e-6 * size) <=
         0;
}

std::string figure(double number) {
  std::ostringstream text;
  text.precision(number < 1000 ? 3 : 6);
  text << number;
  return text.str();
}

}  // namespace ergoswarm
