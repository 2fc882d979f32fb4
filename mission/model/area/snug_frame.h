#pragma once

#include <optional>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// The smallest rectangle round the free ground, at any angle. Absent unless it is much smaller
/// than the area's box, as it is for a long field on a diagonal.
[[nodiscard]] std::optional<v1::Planner::Frame> snug_frame(const v1::Mission& mission);

}  // namespace ergoswarm
