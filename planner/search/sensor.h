#pragma once

#include <algorithm>
#include <cmath>

#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm::search {

/// A disc under a vehicle. What lies in it is found at a steady rate, such that one straight pass
/// overhead at full speed has the chance `detection`.
struct Sensor {
  double radius_m = 1;
  double detection = 1;
  double speed_mps = 1;

  bool operator==(const Sensor&) const = default;

  /// Finds a second. It is infinite for a sensor that never misses.
  [[nodiscard]] double rate() const { return -std::log1p(-detection) * speed_mps / (2 * radius_m); }

  /// The ground that passes under it, in square metres a second.
  [[nodiscard]] double sweep_rate() const { return 2 * radius_m * speed_mps; }

  /// Over the whole width of a pass. Towards its sides the ground is seen for less time.
  [[nodiscard]] double mean_detection() const {
    constexpr int kStrips = 16;
    double missed = 0;
    for (int strip = 0; strip < kStrips; ++strip)
      missed += std::pow(1 - detection, std::sqrt(1 - std::pow((strip + 0.5) / kStrips, 2)));
    return 1 - missed / kStrips;
  }

  /// The chance of finding something at the spot, while flying the way in that time.
  [[nodiscard]] double chance(const Stretch<Spot>& way, double seconds, const Spot& spot) const {
    if ((way.nearest_to(spot) - spot).squaredNorm() > radius_m * radius_m) return 0;
    if (detection == 1) return 1;
    const double length = way.length();
    if (length == 0) return -std::expm1(-rate() * seconds);
    const double along = (spot - way.from).dot(way.to - way.from) / length;
    const double aside_m2 = (spot - way.from).squaredNorm() - along * along;
    const double half = std::sqrt(std::max(0.0, radius_m * radius_m - aside_m2));
    const double inside = std::min(along + half, length) - std::max(along - half, 0.0);
    return -std::expm1(-rate() * seconds * std::max(0.0, inside) / length);
  }
};

}  // namespace ergoswarm::search
