#include "ergoswarm/mission/load/geo/circle.h"

#include <cmath>
#include <numbers>

namespace ergoswarm {

Ring circle_ring(const Spot& centre, double radius, CircleFit fit) {
  // With n sides the area is too large by π²/3n², or too small by twice that.
  const int sides = fit == CircleFit::kAround ? 60 : 84;
  const double step = 2 * std::numbers::pi / sides;
  const double reach = fit == CircleFit::kAround ? radius / std::cos(step / 2) : radius;
  // Either way it meets the circle due east, north, west and south, and so has the same bounds.
  const double first = fit == CircleFit::kAround ? step / 2 : 0;
  Ring ring;
  for (int corner = 0; corner < sides; ++corner) {
    const double angle = first + corner * step;
    ring.emplace_back(centre + reach * Spot(std::cos(angle), std::sin(angle)));
  }
  return ring;
}

}  // namespace ergoswarm
