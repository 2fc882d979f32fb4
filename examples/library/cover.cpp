// One vehicle covers a Gaussian in a field of 100 by 60 metres.
#include <algorithm>
#include <cstdio>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/planner/target.h"

int main() {
  using namespace ergoswarm;
  const Basis basis({.dimensions = 2, .upper = {100, 60, 0}}, {10, 10});
  const Coefficients target =
      normalised(gaussian_layer(basis, {60, 30, 0}, 150 * Eigen::Matrix3d::Identity()));
  const auto vehicle = make_dynamics("single_integrator", {.max_speed = 5});
  const double step_s = 0.1;
  const auto controller =
      make_controller("horizon", {basis, target, *vehicle}, {.time_step = step_s});
  const int steps_per_plan = std::max(1, static_cast<int>(controller->replan_interval() / step_s));

  State state{.position = {5, 5, 0}};
  Coefficients surplus = Coefficients::Zero(basis.size());
  for (int step = 0; step < 3000; ++step) {
    if (step % steps_per_plan == 0) {
      controller->replan(state, surplus.replicate(1, std::ssize(controller->checkpoints())));
    }
    state = vehicle->step(state, controller->steer(state), step_s);
    surplus += step_s * (basis.values(state.position) - target);
  }
  const Coefficients averages = target + surplus / (3000 * step_s);
  std::printf("ergodic metric %.1e\n", fourier_metric(basis, averages, target));
}
