#pragma once

#include <array>
#include <span>

#include <Eigen/Core>

#include "ergoswarm/planner/basis.h"

// A target is a weighted sum of these layers, divided by its first coefficient (its mass inside the
// box). Each function throws std::invalid_argument if its input is not a distribution.
namespace ergoswarm {

/// Unit mass, spread evenly over the box.
[[nodiscard]] Coefficients uniform_layer(const Basis& basis);

/// A Gaussian of unit mass over all space, cut to the box. Only as much of `covariance` is read as
/// the box has axes; that part must be positive definite.
[[nodiscard]] Coefficients gaussian_layer(const Basis& basis, const Point& mean,
                                          const Eigen::Matrix3d& covariance);

/// Unit mass in equal cells stretched over the box, x fastest from the lower corner. The density is
/// constant in each cell and is integrated exactly. Axes that the box lacks have one cell.
[[nodiscard]] Coefficients grid_layer(const Basis& basis, const std::array<int, 3>& cells,
                                      std::span<const double> values);

/// Unit mass, shared equally by the points that lie in the box.
[[nodiscard]] Coefficients samples_layer(const Basis& basis, std::span<const Point> points);

/// A sum of layers scaled to unit mass.
[[nodiscard]] Coefficients normalised(const Coefficients& layers);

}  // namespace ergoswarm
