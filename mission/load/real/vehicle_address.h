#pragma once

#include <string_view>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Such as udp://:14540 or serial:///dev/ttyAMA0:921600. Throws BadInput with what was expected.
[[nodiscard]] v1::Vehicle::Port parse_mavlink_address(std::string_view address);

/// The same for where an agent listens for a bridge, which is always over TCP on loopback.
[[nodiscard]] v1::Vehicle::Port parse_bridge_address(std::string_view address);

}  // namespace ergoswarm
