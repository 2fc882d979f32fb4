#pragma once

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/load/yaml/setting.h"

// The keys that only offline plans read.
namespace ergoswarm {

/// Needs the agents. It gives the duration a default if the plan is to find its own.
void read_goals(const Setting& groups, const Setting& plan, const Setting& duration,
                Overrides::Purpose purpose, v1::Mission& mission);

/// Needs the duration.
void read_plan(const Setting& section, Overrides::Purpose purpose, v1::Mission& mission);

}  // namespace ergoswarm
