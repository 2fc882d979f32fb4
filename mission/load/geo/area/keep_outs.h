#pragma once

#include <vector>

#include "ergoswarm/mission/load/geo/area/ground.h"
#include "ergoswarm/mission/load/yaml/setting.h"

namespace ergoswarm {

/// The polygons that a list of keep-outs forbids, in the area's metres. It needs the area's box and
/// frame, and adds to its notes.
[[nodiscard]] std::vector<Shapes::Polygon> read_keep_outs(const Setting& list,
                                                          const Ground& outline, v1::Area& area);

}  // namespace ergoswarm
