#pragma once

#include <algorithm>
#include <vector>

#include <Eigen/Core>

// Geometry on the ground, in x and y.
namespace ergoswarm {

using Spot = Eigen::Vector2d;

/// A closed line. Its last corner joins the first, and does not repeat it.
using Ring = std::vector<Spot>;

/// Positive if `b` points to the left of `a`.
[[nodiscard]] inline double cross(const Spot& a, const Spot& b) {
  return a.x() * b.y() - a.y() * b.x();
}

[[nodiscard]] inline Spot left_of(const Spot& direction) { return {-direction.y(), direction.x()}; }

/// A straight stretch on the ground or in space, which may have no length.
template <typename Vector>
struct Stretch {
  Vector from;
  Vector to;

  [[nodiscard]] Vector nearest_to(const Vector& point) const {
    const Vector along = to - from;
    const double reach = along.dot(point - from);
    if (reach <= 0) return from;
    const double squared = along.squaredNorm();
    return reach >= squared ? to : Vector(from + reach / squared * along);
  }

  /// The shortest way across, from this to the other.
  [[nodiscard]] Stretch bridge_to(const Stretch& other) const {
    const Vector mine = to - from;
    const Vector theirs = other.to - other.from;
    const Vector apart = other.from - from;
    const double shared = mine.dot(theirs);
    const double skew = mine.squaredNorm() * theirs.squaredNorm() - shared * shared;
    // Start where the two lines come nearest; parallel ones are as near everywhere.
    const double reach = mine.dot(apart) * theirs.squaredNorm() - theirs.dot(apart) * shared;
    const double share = skew > 0 ? std::clamp(reach / skew, 0.0, 1.0) : 0;
    const Vector there = other.nearest_to(from + share * mine);
    return {nearest_to(there), there};
  }

  [[nodiscard]] double length() const { return (to - from).norm(); }
};

using Wall = Stretch<Spot>;

}  // namespace ergoswarm
