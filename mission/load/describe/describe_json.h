#pragma once

#include <string>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// The main figures as a JSON object, ending in a newline. docs/mission.md lists its fields.
[[nodiscard]] std::string describe_mission_json(const v1::Mission& mission);

}  // namespace ergoswarm
