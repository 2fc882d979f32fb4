#pragma once

#include "ergoswarm/mission/load/geo/shapes.h"

namespace ergoswarm {

/// A frame centred on some polygons on the Earth, with its origin at the lower left of their
/// corners. Throws BadInput if they reach further than kMaxEarthRadiusM from their middle.
[[nodiscard]] v1::Georeference frame_around(const Shapes& shapes);

}  // namespace ergoswarm
