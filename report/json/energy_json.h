#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

/// The `energy` of summary.json, and that of one of its agents. Null if no member has a battery.
[[nodiscard]] nlohmann::ordered_json energy_json(const RunSummary& summary);
[[nodiscard]] nlohmann::ordered_json energy_json(const RunSummary& summary, size_t agent);

/// The `Timeline` of page/data.d.ts. Null if there are neither batteries nor a coordinator.
[[nodiscard]] nlohmann::ordered_json timeline_json(const v1::Mission& mission,
                                                   const Analysis& analysis);

}  // namespace ergoswarm
