#pragma once

#include <vector>

#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// The mission's bands, dealt to the agents that are covering so that no mode is left to nobody.
[[nodiscard]] std::vector<v1::Band> deal_bands(const Scenario& scenario,
                                               const std::vector<bool>& is_covering);

}  // namespace ergoswarm
