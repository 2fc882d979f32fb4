#pragma once

#include <optional>

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/report/scoring/history.h"

namespace ergoswarm {

[[nodiscard]] nlohmann::ordered_json or_null(const std::optional<double>& figure);

/// The `History` of page/data.d.ts.
[[nodiscard]] nlohmann::ordered_json history_json(const History& history);

}  // namespace ergoswarm
