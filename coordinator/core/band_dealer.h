#pragma once

#include <vector>

#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// The mission's bands, dealt to the agents that are covering so that no mode is left to nobody.
///
/// A new band costs an agent its plan. So the deal changes only when the last agent of a band stops
/// covering, or the first comes back, and an agent that is away keeps its band for its return.
[[nodiscard]] std::vector<v1::Band> deal_bands(const Scenario& scenario,
                                               const std::vector<bool>& is_covering);

}  // namespace ergoswarm
