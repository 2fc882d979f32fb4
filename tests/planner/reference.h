#pragma once

#include <cmath>
#include <functional>
#include <numbers>

#include "ergoswarm/planner/basis.h"

// The slow and obvious forms of what the planner computes quickly.
namespace ergoswarm {

/// Every basis function at a point, with a cosine for each mode and axis.
inline Coefficients plain_values(const Basis& basis, const Point& point) {
  const Box& box = basis.box();
  std::array<double, 3> share{};
  for (int axis = 0; axis < box.dimensions; ++axis) {
    share[axis] = (point[axis] - box.lower[axis]) / (box.upper[axis] - box.lower[axis]);
  }
  const auto factor = [&](int axis, int k) {
    return k == 0 ? 1 : std::numbers::sqrt2 * std::cos(k * std::numbers::pi * share[axis]);
  };
  Coefficients values(basis.size());
  double* next = values.data();
  for (int kz = 0; kz < basis.modes()[2]; ++kz) {
    for (int ky = 0; ky < basis.modes()[1]; ++ky) {
      for (int kx = 0; kx < basis.modes()[0]; ++kx) {
        *next++ = factor(0, kx) * factor(1, ky) * factor(2, kz);
      }
    }
  }
  return values;
}

/// A function's gradient by central differences.
inline Eigen::VectorXd numeric_gradient(const std::function<double(const Eigen::VectorXd&)>& of,
                                        Eigen::VectorXd at, double step = 1e-6) {
  Eigen::VectorXd slope(at.size());
  for (int i = 0; i < at.size(); ++i) {
    const double centre = at[i];
    at[i] = centre + step;
    const double above = of(at);
    at[i] = centre - step;
    slope[i] = (above - of(at)) / (2 * step);
    at[i] = centre;
  }
  return slope;
}

inline double largest_difference(const Eigen::VectorXd& a, const Eigen::VectorXd& b) {
  return (a - b).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

/// Repeatable numbers in [−1, 1] with no pattern that a test could lean on.
inline Eigen::VectorXd scattered(int size, int seed) {
  Eigen::VectorXd numbers(size);
  for (int i = 0; i < size; ++i) numbers[i] = std::sin(1.0 + 12.9 * seed + 7.3 * (i + seed) * i);
  return numbers;
}

}  // namespace ergoswarm
