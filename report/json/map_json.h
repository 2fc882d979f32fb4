#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/proto/mission.pb.h"

// What every page with a map needs, as page/data.d.ts describes it.
namespace ergoswarm {

/// An `Area`.
[[nodiscard]] nlohmann::ordered_json area_json(const v1::Mission& mission);

/// A `Station` for each.
[[nodiscard]] nlohmann::ordered_json stations_json(const v1::Mission& mission);

/// A `Picture`, with `most_cells` along the longer side.
[[nodiscard]] nlohmann::ordered_json picture_json(const v1::Mission& mission, int most_cells);

}  // namespace ergoswarm
