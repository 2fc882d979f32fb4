#pragma once

#include <algorithm>
#include <cmath>

#include "ergoswarm/planner/offline/metrics/pairwise.h"

namespace ergoswarm {

/// The mean over the points of Σⱼ weightⱼ·exp(−|x − sourceⱼ|² / 2·width²). It adds `factor` times
/// its slope, with the sources held still, to `gradient`.
[[nodiscard]] inline double overlap(const Points& points, const Points& sources,
                                    const Eigen::VectorXd& log_weights, double width, double factor,
                                    Points& gradient) {
  const GaussianSums sums = gaussian_sums(points, sources, log_weights, width, sources);
  const Eigen::VectorXd each = sums.logs.array().exp() / static_cast<double>(points.rows());
  gradient += factor / (width * width) * each.asDiagonal() * (sums.means - points);
  return each.sum();
}

/// The root of the target's variance, as a mean over the axes. It is not 0 even for one point.
[[nodiscard]] inline double spread_of(const Distribution& target) {
  const Points offsets =
      target.samples().rowwise() - target.weights().transpose() * target.samples();
  return std::max(std::sqrt((target.weights().transpose() * offsets.cwiseAbs2()).mean()),
                  0.02 * target.bounds().longest_side());
}

/// About the gap between so many points that are spread as the target is.
[[nodiscard]] inline double gap_among(int points, const Distribution& target) {
  return spread_of(target) * std::pow(points, -1.0 / (target.bounds().dimensions() + 2));
}

}  // namespace ergoswarm
