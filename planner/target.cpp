#include "ergoswarm/planner/target.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <vector>

#include <Eigen/Cholesky>

namespace ergoswarm {
namespace {

using std::numbers::pi;

// Five-point Gauss-Legendre quadrature on [−1, 1].
constexpr std::array kNodes = {-0.906179845938664, -0.538469310105683, 0.0, 0.538469310105683,
                               0.906179845938664};
constexpr std::array kNodeWeights = {0.236926885056189, 0.478628670499366, 0.568888888888889,
                                     0.478628670499366, 0.236926885056189};

// A Gaussian has less than 1e-15 of its mass beyond this many deviations.
constexpr double kTail = 8;

Basis axis_of(const Basis& basis, int axis) {
  const Box& box = basis.box();
  return {{1, {box.lower[axis], 0, 0}, {box.upper[axis], 0, 0}}, {basis.modes()[axis], 1, 1}};
}

// Writes the Gaussian as mean + Lξ with L lower triangular and ξ standard normal, and integrates
// over one ξ at a time. The nodes then follow the peak however narrow or slanted it is.
class GaussianIntegral {
 public:
  GaussianIntegral(const Basis& basis, const Eigen::Matrix3d& factor)
      : basis_(basis), factor_(factor) {
    for (int axis = 0; axis < basis.box().dimensions; ++axis) axes_.push_back(axis_of(basis, axis));
  }

  // The coefficients over `axis` and those after it, given their mean under the earlier ξ.
  [[nodiscard]] Coefficients from(int axis, const Point& mean) const {
    const Box& box = basis_.box();
    if (axis == box.dimensions) return Coefficients::Ones(1);

    const Point step = factor_.col(axis);
    const double first = std::max(-kTail, (box.lower[axis] - mean[axis]) / step[axis]);
    const double last = std::min(kTail, (box.upper[axis] - mean[axis]) / step[axis]);
    const double span = std::max(0.0, last - first);
    const int panels = panels_for(axis, span);
    const bool slanted = !step.tail(2 - axis).isZero(0);

    const Basis& line = axes_[axis];
    Basis::Waves waves(line);
    Coefficients rest = from(axis + 1, mean);
    Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(line.size(), rest.size());
    for (int panel = 0; panel < panels && span > 0; ++panel) {
      for (size_t node = 0; node < kNodes.size(); ++node) {
        const double xi = first + span * (panel + 0.5 + 0.5 * kNodes[node]) / panels;
        const double mass =
            0.5 * kNodeWeights[node] * span / panels * std::exp(-0.5 * xi * xi) / std::sqrt(2 * pi);
        const Point at = mean + xi * step;
        if (slanted) rest = from(axis + 1, at);
        line.sample({at[axis], 0, 0}, waves);
        for (int i = 0; i < rest.size(); ++i) line.deposit(waves, mass * rest[i], sum.col(i));
      }
    }
    return sum.reshaped();
  }

 private:
  // Enough for the bell, and one more for each half wave that the finest mode makes along the way.
  [[nodiscard]] int panels_for(int axis, double span) const {
    constexpr double kForBell = 16;
    constexpr double kMost = 512;
    double half_waves = 0;
    for (int other = axis; other < basis_.box().dimensions; ++other) {
      half_waves += basis_.modes()[other] * span * std::abs(factor_(other, axis)) /
                    basis_.box().size()[other];
    }
    return static_cast<int>(std::min(kMost, kForBell + half_waves));
  }

  const Basis& basis_;
  Eigen::Matrix3d factor_;
  std::vector<Basis> axes_;
};

// The mean of each of an axis's factors (rows) over each of its cells (columns).
Eigen::MatrixXd cell_means(int modes, int cells) {
  Eigen::MatrixXd means = Eigen::MatrixXd::Ones(modes, cells);
  for (int k = 1; k < modes; ++k) {
    const double half_cell = 0.5 * k * pi / cells;
    const double scale = std::numbers::sqrt2 * std::sin(half_cell) / half_cell;
    for (int cell = 0; cell < cells; ++cell) {
      means(k, cell) = scale * std::cos((2 * cell + 1) * half_cell);
    }
  }
  return means;
}

}  // namespace

Coefficients uniform_layer(const Basis& basis) { return Coefficients::Unit(basis.size(), 0); }

Coefficients gaussian_layer(const Basis& basis, const Point& mean,
                            const Eigen::Matrix3d& covariance) {
  const int dimensions = basis.box().dimensions;
  Eigen::Matrix3d padded = Eigen::Matrix3d::Identity();
  padded.topLeftCorner(dimensions, dimensions) = covariance.topLeftCorner(dimensions, dimensions);
  const Eigen::LLT<Eigen::Matrix3d> cholesky(padded);
  if (!mean.allFinite() || !padded.allFinite() || !padded.isApprox(padded.transpose()) ||
      cholesky.info() != Eigen::Success) {
    throw std::invalid_argument(
        "a Gaussian needs a finite mean and a symmetric, positive definite covariance");
  }
  return GaussianIntegral(basis, cholesky.matrixL()).from(0, mean);
}

Coefficients grid_layer(const Basis& basis, const std::array<int, 3>& cells,
                        std::span<const double> values) {
  if (std::ranges::min(cells) < 1 || std::ssize(values) != 1L * cells[0] * cells[1] * cells[2]) {
    throw std::invalid_argument("a grid needs exactly one value for each cell");
  }
  Coefficients block = Eigen::Map<const Coefficients>(values.data(), std::ssize(values));
  if (!block.allFinite() || block.minCoeff() < 0) {
    throw std::invalid_argument("a grid's values must be finite and not negative");
  }
  // Each pass transforms the fastest axis and makes it the slowest, so three restore the order.
  for (int axis = 0; axis < 3; ++axis) {
    const Eigen::Map<const Eigen::MatrixXd> lines(block.data(), cells[axis],
                                                  block.size() / cells[axis]);
    const Eigen::MatrixXd turned =
        lines.transpose() * cell_means(basis.modes()[axis], cells[axis]).transpose();
    block = turned.reshaped();
  }
  return normalised(block);
}

Coefficients samples_layer(const Basis& basis, std::span<const Point> points) {
  Basis::Waves waves(basis);
  Coefficients sum = Coefficients::Zero(basis.size());
  for (const Point& point : points) {
    if (!point.allFinite() || !basis.box().contains(point)) continue;
    basis.sample(point, waves);
    basis.deposit(waves, 1, sum);
  }
  return normalised(sum);
}

Coefficients normalised(const Coefficients& layers) {
  if (!layers.allFinite() || layers[0] <= 0) {
    throw std::invalid_argument("the target has no mass inside the area");
  }
  return layers / layers[0];
}

}  // namespace ergoswarm
