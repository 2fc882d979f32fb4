#pragma once

#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/mission/load/geo/formats/features.h"

// The files that ground stations save.
namespace ergoswarm {

/// QGroundControl's .plan: its fence and its surveys.
[[nodiscard]] FeatureFile read_qgc_plan(const nlohmann::json& plan);

/// The fence items of a "QGC WPL 110" file.
[[nodiscard]] FeatureFile read_waypoint_fence(std::string_view text);

/// A latitude and a longitude on each line: ArduPilot's .fen, which starts with a return point,
/// or Mission Planner's .poly. `extension` is in lower case.
[[nodiscard]] FeatureFile read_corner_list(std::string_view text, std::string_view extension);

}  // namespace ergoswarm
