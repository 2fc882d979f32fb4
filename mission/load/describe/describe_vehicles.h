#pragma once

#include <string>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// How each real vehicle is reached. Empty if there are none.
[[nodiscard]] std::vector<std::string> vehicle_lines(const v1::Mission& mission);

}  // namespace ergoswarm
