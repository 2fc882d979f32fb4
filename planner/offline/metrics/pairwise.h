#pragma once

#include <cmath>
#include <numbers>

#include "ergoswarm/planner/offline/distribution.h"
#include "ergoswarm/planner/offline/metrics/pairwise_kernel.h"

namespace ergoswarm {

/// For each point x, with termⱼ = exp(log_weightⱼ − |x − sourceⱼ|² / 2·width²):
struct GaussianSums {
  /// log Σⱼ termⱼ, which never underflows.
  Eigen::VectorXd logs;
  /// Σⱼ termⱼ·valueⱼ / Σⱼ termⱼ, for each column of values.
  Eigen::MatrixXd means;
};

/// The one loop over pairs that all metrics but Fourier's are made of. Its time is linear in the
/// dimension, and its memory in the number of points.
[[nodiscard]] inline GaussianSums gaussian_sums(const Points& points, const Points& sources,
                                                const Eigen::VectorXd& log_weights, double width,
                                                const Eigen::MatrixXd& values = {}) {
  GaussianSums sums{Eigen::VectorXd(points.rows()), Eigen::MatrixXd(points.rows(), values.cols())};
  kernels::sum_pairs({.axes = points.cols(),
                      .columns = values.cols(),
                      .point_count = points.rows(),
                      .source_count = sources.rows(),
                      .points = points.data(),
                      .sources = sources.data(),
                      .log_weights = log_weights.data(),
                      .values = values.data(),
                      .sharpness = 0.5 / (width * width),
                      .logs = sums.logs.data(),
                      .means = sums.means.data()});
  return sums;
}

[[nodiscard]] inline Eigen::VectorXd equal_log_weights(const Points& points) {
  return Eigen::VectorXd::Constant(points.rows(), -std::log(points.rows()));
}

/// Of a Gaussian of unit mass.
[[nodiscard]] inline double log_gaussian_peak(double width, Eigen::Index axes) {
  return -0.5 * static_cast<double>(axes) * std::log(2 * std::numbers::pi * width * width);
}

}  // namespace ergoswarm
