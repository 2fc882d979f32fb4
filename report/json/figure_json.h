#pragma once

#include <optional>

#include <nlohmann/json.hpp>

#include "ergoswarm/report/scoring/history.h"

namespace ergoswarm {

[[nodiscard]] inline nlohmann::ordered_json or_null(const std::optional<double>& figure) {
  return figure ? nlohmann::ordered_json(*figure) : nlohmann::ordered_json();
}

/// The `History` of page/data.d.ts.
[[nodiscard]] inline nlohmann::ordered_json history_json(const History& history) {
  return {{"time_s", history.time_s}, {"value", history.value}};
}

}  // namespace ergoswarm
