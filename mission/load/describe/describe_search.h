#pragma once

#include <string>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Empty if the mission has no search.
[[nodiscard]] std::vector<std::string> search_lines(const v1::Mission& mission);

}  // namespace ergoswarm
