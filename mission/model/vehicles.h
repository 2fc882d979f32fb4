#pragma once

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Half the width of the narrowest gap that a member can pass, in metres.
[[nodiscard]] double berth(const v1::Mission& mission, const v1::Member& member);

}  // namespace ergoswarm
