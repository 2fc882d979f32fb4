#pragma once

#include <string>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// What a mission allows but its author is unlikely to want. Each has the cause, and on a second
/// line the remedy.
[[nodiscard]] std::vector<std::string> mission_warnings(const v1::Mission& mission);

}  // namespace ergoswarm
