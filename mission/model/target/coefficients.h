#pragma once

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// One layer over the whole box, before its weight.
/// Throws std::invalid_argument if it is not a distribution.
[[nodiscard]] Coefficients layer_coefficients(const v1::TargetLayer& layer, const Basis& basis);

/// The whole target, cut to the free space and with unit mass, in a basis on the area's box. Throws
/// std::invalid_argument if it has no mass there.
[[nodiscard]] Coefficients target_coefficients(const v1::Mission& mission, const Basis& basis);

/// What the agents aim for, in the planning basis. Separate parts get the shares of their agents.
[[nodiscard]] Coefficients planning_target(const v1::Mission& mission);

}  // namespace ergoswarm
