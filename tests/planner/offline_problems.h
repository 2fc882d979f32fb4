#pragma once

#include <cmath>

#include "ergoswarm/planner/offline/plan.h"

namespace ergoswarm {

inline Bounds unit_cube(int axes) {
  return {Eigen::VectorXd::Zero(axes), Eigen::VectorXd::Ones(axes)};
}

/// Two Gaussians on the cube's diagonal, at 0.3 and 0.7, of which the first has three quarters of
/// the mass. It is 7 times a density.
inline double log_two_peaks(const Eigen::VectorXd& x, Eigen::VectorXd& score) {
  constexpr double kVariance = 0.01;
  const Eigen::VectorXd near = 0.3 - x.array();
  const Eigen::VectorXd far = 0.7 - x.array();
  const double first = 0.75 * std::exp(-near.squaredNorm() / (2 * kVariance));
  const double second = 0.25 * std::exp(-far.squaredNorm() / (2 * kVariance));
  score = (first * near + second * far) / ((first + second) * kVariance);
  return std::log(7 * (first + second)) -
         0.5 * static_cast<double>(x.size()) * std::log(2 * M_PI * kVariance);
}

inline const Distribution& two_peaks_on_a_square() {
  static const Distribution kTarget = Distribution::from_density(unit_cube(2), log_two_peaks);
  return kTarget;
}

inline PlanProblem::Vehicle vehicle_at(double x, double y,
                                       const std::string& dynamics = "single_integrator") {
  return {.dynamics = dynamics, .limits = {0.6, {2}, 8}, .start = Eigen::Vector2d(x, y)};
}

/// The unit square, less a thin wall that reaches from its floor up to y = 0.6.
inline std::vector<Ring> walled_square() {
  return {{{0, 0}, {0.49, 0}, {0.49, 0.6}, {0.5, 0.6}, {0.5, 0}, {1, 0}, {1, 1}, {0, 1}}};
}

}  // namespace ergoswarm
