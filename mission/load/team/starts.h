#pragma once

#include <span>

#include "ergoswarm/mission/load/yaml/setting.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A group's keys for where it starts, and its members' places in the mission's list.
struct GroupStart {
  Setting start;
  Setting heading;
  int first;
  int count;
};

/// Gives every member its start and heading. Random starts keep clear of all the others.
void read_starts(std::span<const GroupStart> groups, v1::Mission& mission);

}  // namespace ergoswarm
