#pragma once

#include "ergoswarm/planner/box.h"
#include "ergoswarm/planner/offline/distribution.h"

// From any number of axes to the three of the rest of the planner, and back.
namespace ergoswarm {

[[nodiscard]] inline Point point_of(const auto& coordinates) {
  const Eigen::Index axes = coordinates.size();
  return {coordinates[0], axes > 1 ? coordinates[1] : 0, axes > 2 ? coordinates[2] : 0};
}

[[nodiscard]] inline Box box_of(const Bounds& bounds) {
  return {bounds.dimensions(), point_of(bounds.lower), point_of(bounds.upper)};
}

[[nodiscard]] inline Bounds bounds_of(const Box& box) {
  return {box.lower.head(box.dimensions), box.upper.head(box.dimensions)};
}

}  // namespace ergoswarm
