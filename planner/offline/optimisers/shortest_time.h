#pragma once

#include "ergoswarm/planner/offline/solver/search.h"

namespace ergoswarm {

/// The quickest plan found whose metric is within the bound. If there is none, the best at the
/// longest time allowed.
[[nodiscard]] Attempt shortest_plan(Search& search, int starts);

}  // namespace ergoswarm
