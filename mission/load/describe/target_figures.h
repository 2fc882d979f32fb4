#pragma once

#include "ergoswarm/planner/box.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Of a mission's target, as cut to the ground that its agents can reach.
struct TargetFigures {
  Point centroid;
  /// Of each layer in the whole.
  Eigen::VectorXd shares;
};

[[nodiscard]] TargetFigures target_figures(const v1::Mission& mission);

}  // namespace ergoswarm
