// The quickest flight across a field that covers its rich corner well enough.
#include "ergoswarm/planner/offline/plan.h"

#include <array>
#include <iostream>

int main() {
  using namespace ergoswarm;
  const Bounds field{Eigen::Vector2d(0, 0), Eigen::Vector2d(100, 60)};
  const PlanProblem problem{
      .target = Distribution::from_grid(field, std::array{2, 2}, std::array{1.0, 1.0, 1.0, 4.0}),
      .vehicles = {{.dynamics = "double_integrator",
                    .limits = {.max_speed = 8, .max_accel = {2}},
                    .start = Eigen::Vector2d(5, 5),
                    .goal = Eigen::Vector2d(95, 5)}},
      .duration = 300};
  const PlanSummary plan = plan_trajectories(
      problem, {.minimise = PlanOptions::Aim::kTime, .bound = 0.005, .starts = 2});
  std::cout << plan.message << ": " << plan.final_time << " s, metric " << plan.metric << '\n';
  return plan.has_converged() ? 0 : 1;
}
