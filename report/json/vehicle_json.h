#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// A real vehicle's status, as `status --json` and the gateway give it. Null for a simulated one.
[[nodiscard]] nlohmann::ordered_json vehicle_json(const v1::Telemetry& row);

}  // namespace ergoswarm
