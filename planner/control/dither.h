#pragma once

#include <cstdint>
#include <random>

#include "ergoswarm/planner/box.h"

namespace ergoswarm {

/// Every basis function is flat across a wall, so a vehicle that reached one would stay on it.
/// Controllers keep this share of the box's size away.
inline constexpr double kWallMargin = 1e-3;

/// Seeded noise that pushes a vehicle off an axis of symmetry, or off a teammate's track.
class Dither {
 public:
  Dither(int dimensions, std::uint64_t seed) : dimensions_(dimensions), random_(seed) {}

  /// Uniform in [−1, 1) along each axis of the box.
  Point next() {
    Point noise = Point::Zero();
    for (int axis = 0; axis < dimensions_; ++axis) {
      noise[axis] = static_cast<double>(static_cast<std::int64_t>(random_())) * 0x1p-63;
    }
    return noise;
  }

 private:
  int dimensions_;
  std::mt19937_64 random_;
};

}  // namespace ergoswarm
