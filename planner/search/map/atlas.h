#pragma once

#include <optional>
#include <utility>

#include "ergoswarm/planner/search/map/cosines.h"
#include "ergoswarm/planner/search/map/heat.h"
#include "ergoswarm/planner/search/map/mesh.h"

namespace ergoswarm::search {

/// The maps that follow from one target on one ground. Agents share it, and none changes it.
struct Atlas {
  Atlas(const Grid& fine, Mesh coarse, const Modes& modes)
      : grid(fine), cosines(fine, modes), mesh(std::move(coarse)) {}

  Grid grid;
  Cosines cosines;
  /// The target's density, with a mean of 1.
  Field prior;
  /// The share of each cell that is free ground.
  Field ground;
  Mesh mesh;
  /// Only for a method that needs it. It refers to the mesh.
  std::optional<Heat> heat;
  /// A target that an operator has sent lies where it was put: it neither drifts nor spreads.
  bool is_sent = false;
};

}  // namespace ergoswarm::search
