#pragma once

#include <vector>

#include "ergoswarm/mission/load/yaml/setting.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A group's `vehicle`: one for each member, or none if it is not given. Needs the area.
[[nodiscard]] std::vector<v1::Vehicle> read_real_vehicles(const Setting& setting, size_t count,
                                                          const v1::Mission& mission);

/// Refuses what the rest of a whole mission cannot do with its groups' real vehicles.
void check_real_vehicles(const Setting& groups, const v1::Mission& mission);

}  // namespace ergoswarm
