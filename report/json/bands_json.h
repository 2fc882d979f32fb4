#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// The `Bands` of page/data.d.ts. Null if the mission has none.
[[nodiscard]] nlohmann::ordered_json bands_json(const v1::Mission& mission);

}  // namespace ergoswarm
