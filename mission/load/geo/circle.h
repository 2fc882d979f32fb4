#pragma once

#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm {

enum class CircleFit { kInside, kAround };

/// A polygon that lies wholly inside or wholly around a circle, with an area within 0.1% of it.
[[nodiscard]] Ring circle_ring(const Spot& centre, double radius, CircleFit fit);

}  // namespace ergoswarm
