#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

/// The `Discoveries` of page/data.d.ts.
[[nodiscard]] nlohmann::ordered_json discoveries_json(const Discoveries& discoveries);

/// The `search` of summary.json, and the `SearchReplay` of page/data.d.ts. Null without a search.
[[nodiscard]] nlohmann::ordered_json search_json(const RunSummary& summary);
[[nodiscard]] nlohmann::ordered_json search_replay_json(const v1::Mission& mission,
                                                        const Analysis& analysis);

}  // namespace ergoswarm
