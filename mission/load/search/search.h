#pragma once

#include "ergoswarm/mission/load/yaml/setting.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Needs the area, the wind, the agents and the time step.
void read_search(const Setting& section, const Setting& groups, v1::Mission& mission);

/// A velocity or a file of them, plus `leeway` times the wind. It needs the area and the wind.
[[nodiscard]] v1::Search::Drift read_drift(const Setting& drift, const Setting& leeway,
                                           const v1::Mission& mission);

}  // namespace ergoswarm
