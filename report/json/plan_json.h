#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// The fields that an offline plan adds to a summary. It must be of one.
[[nodiscard]] nlohmann::ordered_json plan_json(const v1::PlanSettings& settings,
                                               const RunSummary& summary);

}  // namespace ergoswarm
