#pragma once

#include <string>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// One line with no times in it, such as "2 bands for 5 of 6 agents; next to charge: scout-2".
[[nodiscard]] std::string advice_gist(const v1::Mission& mission, const v1::Advice& advice);

}  // namespace ergoswarm
