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

/// Where each of a group's members listens for its detector. Empty if the setting is not given.
[[nodiscard]] std::vector<v1::Vehicle::Port> read_detectors(const Setting& setting, size_t count);

/// That no two listen at one place. It needs the hosts.
void check_detectors(const Setting& groups, const v1::Mission& mission);

}  // namespace ergoswarm
