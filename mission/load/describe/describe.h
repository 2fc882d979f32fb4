#pragma once

#include <string>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A short account of a mission's area, target, team, safety, energy, planner, link and events,
/// ending in a newline.
[[nodiscard]] std::string describe_mission(const v1::Mission& mission);

/// The main figures as a JSON object, ending in a newline. docs/mission.md lists its fields.
[[nodiscard]] std::string describe_mission_json(const v1::Mission& mission);

}  // namespace ergoswarm
