#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ergoswarm/mission/load/load.h"

namespace ergoswarm {

inline constexpr std::string_view kSmallMission = R"(duration: 100
area: {size: [200, 100]}
agents:
  - {name: scout, count: 3, max_speed: 10}
  - {name: relay, max_speed: 5}
)";

/// kSmallMission, changed as by `--set`.
inline v1::Mission small_mission(std::vector<std::string> settings = {}) {
  return parse_mission(kSmallMission, "small.yaml", {.settings = std::move(settings)}).mission;
}

}  // namespace ergoswarm
