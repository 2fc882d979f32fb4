#pragma once

#include <vector>

#include "ergoswarm/mission/load/geo/shapes.h"

namespace ergoswarm {

/// Where one polygon's corner lies on another's edge, makes it a corner of that edge too. Rounding
/// and projection would otherwise leave a hairline between them: a wall between two fields that
/// were drawn side by side, or a way past a keep-out that was drawn up to the boundary. The
/// polygons are in the area's metres. Returns whether any changed.
bool close_seams(std::vector<Shapes::Polygon>& polygons, const v1::Area& area);

}  // namespace ergoswarm
