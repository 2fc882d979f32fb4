#pragma once

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Moves what no agent can get to from the area's `free` to its `unreachable`: separate patches,
/// and rooms behind gaps that are too narrow for each agent's berth. Corners and strips along walls
/// stay, though an agent with a berth cannot enter them. A start that is not on free ground belongs
/// to the nearest patch.
void leave_out_unreachable(v1::Mission& mission);

}  // namespace ergoswarm
