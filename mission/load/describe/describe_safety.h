#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// What can keep a teammate's beacons away for longer than the timeout. Separation is guaranteed
/// only if there is nothing.
[[nodiscard]] std::vector<std::string_view> long_silences(const v1::Mission& mission);

/// The distances that are kept.
[[nodiscard]] std::vector<std::string> safety_lines(const v1::Mission& mission);

}  // namespace ergoswarm
