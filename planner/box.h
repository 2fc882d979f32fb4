#pragma once

#include <Eigen/Core>

namespace ergoswarm {

/// A position in metres or a velocity in metres a second: east, north, up. Axes that a box does
/// not have are 0.
using Point = Eigen::Vector3d;

/// An axis-aligned region with 1, 2 or 3 axes.
struct Box {
  int dimensions = 2;
  Point lower = Point::Zero();
  Point upper = Point::Zero();

  [[nodiscard]] Point size() const { return upper - lower; }
  [[nodiscard]] Point clamp(const Point& point) const {
    return point.cwiseMax(lower).cwiseMin(upper);
  }
  [[nodiscard]] bool contains(const Point& point) const { return clamp(point) == point; }

  /// This box with `share` of its size taken off every side.
  [[nodiscard]] Box inset(double share) const {
    return {dimensions, lower + share * size(), upper - share * size()};
  }
};

}  // namespace ergoswarm
