#pragma once

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

// What the newest orders that a link knows of have made of its mission.

[[nodiscard]] TaskVersions versions_in_force(const SwarmLink& link);

/// These two are null if none has been sent.
[[nodiscard]] const v1::Instruction::Target* target_in_force(const SwarmLink& link);
[[nodiscard]] const v1::Instruction::KeepOuts* keep_outs_in_force(const SwarmLink& link);

[[nodiscard]] v1::Mission mission_in_force(const SwarmLink& link);

/// With its own target, and the keep-outs in force.
[[nodiscard]] v1::Mission mission_within_keep_outs(const SwarmLink& link);

}  // namespace ergoswarm
