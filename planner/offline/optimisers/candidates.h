#pragma once

#include <vector>

#include "ergoswarm/planner/offline/solver/search.h"

namespace ergoswarm {

/// Stein variational planning (Lee et al., 2024). Several plans descend together and repel each
/// other. Each is then solved to the end, and tried under the same sampled disturbances. Returns
/// the sturdiest, and fills in `candidates`.
[[nodiscard]] Attempt sturdiest_plan(Search& search,
                                     std::vector<PlanSummary::Candidate>& candidates);

}  // namespace ergoswarm
