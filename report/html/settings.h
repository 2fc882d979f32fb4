#pragma once

#include <array>
#include <string>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A label and its text.
using WordedSetting = std::array<std::string, 2>;

/// A mission in words. What it does not have, such as wind or faults of the link, is left out.
[[nodiscard]] std::vector<WordedSetting> worded_settings(const v1::Mission& mission);

}  // namespace ergoswarm
