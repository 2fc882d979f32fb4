#pragma once

#include <string>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A short account of a mission's area, target, team, safety, energy, planner, link and events,
/// and then any warnings. It ends in a newline.
[[nodiscard]] std::string describe_mission(const v1::Mission& mission);

}  // namespace ergoswarm
