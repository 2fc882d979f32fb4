#include "ergoswarm/planner/control/lbfgs.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ergoswarm {

Lbfgs::Lbfgs(int variables)
    : steps_(variables, kMemory),
      slope_changes_(variables, kMemory),
      slope_(variables),
      next_slope_(variables),
      direction_(variables),
      trial_(variables) {}

void Lbfgs::minimise(Objective& objective, Eigen::VectorXd& x, int iterations, double first_step) {
  constexpr double kSufficientDecrease = 1e-4;
  double value = objective.value(x);
  objective.gradient(x, slope_);
  int values_left = 2 * iterations;
  int pairs = 0;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    if (pairs == 0) {
      direction_ = slope_ * (-first_step / slope_.norm());
    } else {
      choose_direction(pairs);
    }
    const double descent = direction_.dot(slope_);
    if (!std::isfinite(descent) || descent >= 0) return;

    for (double length = 1;;) {
      if (values_left-- == 0) return;
      trial_ = x + length * direction_;
      const double rise = objective.value(trial_) - value;
      if (rise <= kSufficientDecrease * length * descent) {
        value += rise;
        break;
      }
      // The least point of the parabola through what is known, kept within sane bounds.
      const double shrink = -0.5 * length * descent / (rise - length * descent);
      length *= std::isfinite(shrink) ? std::clamp(shrink, 0.1, 0.5) : 0.1;
    }

    objective.gradient(trial_, next_slope_);
    // A pair that curves the wrong way would make later directions point uphill.
    if (const double curvature = (trial_ - x).dot(next_slope_ - slope_); curvature > 0) {
      const int slot = pairs++ % kMemory;
      steps_.col(slot) = trial_ - x;
      slope_changes_.col(slot) = next_slope_ - slope_;
      curvatures_[slot] = curvature;
    }
    x = trial_;
    slope_.swap(next_slope_);
  }
}

// The two-loop recursion over the newest pairs.
void Lbfgs::choose_direction(int pairs) {
  const int oldest = std::max(0, pairs - kMemory);
  std::array<double, kMemory> along{};
  direction_ = -slope_;
  for (int pair = pairs - 1; pair >= oldest; --pair) {
    const int slot = pair % kMemory;
    along[slot] = steps_.col(slot).dot(direction_) / curvatures_[slot];
    direction_ -= along[slot] * slope_changes_.col(slot);
  }
  const int newest = (pairs - 1) % kMemory;
  direction_ *= curvatures_[newest] / slope_changes_.col(newest).squaredNorm();
  for (int pair = oldest; pair < pairs; ++pair) {
    const int slot = pair % kMemory;
    const double back = slope_changes_.col(slot).dot(direction_) / curvatures_[slot];
    direction_ += (along[slot] - back) * steps_.col(slot);
  }
}

}  // namespace ergoswarm
