#pragma once

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Missing axes are 0, and any past the third are ignored.
[[nodiscard]] Point to_point(const google::protobuf::RepeatedField<double>& coordinates);

[[nodiscard]] Box area_box(const v1::Mission& mission);

/// The basis that the mission's agents plan in.
[[nodiscard]] Basis planning_basis(const v1::Mission& mission);

/// One layer before its weight. Throws std::invalid_argument if it is not a distribution.
[[nodiscard]] Coefficients layer_coefficients(const v1::TargetLayer& layer, const Basis& basis);

/// The whole target, with unit mass. Throws std::invalid_argument if it has none in the area.
[[nodiscard]] Coefficients target_coefficients(const v1::Mission& mission, const Basis& basis);

}  // namespace ergoswarm
