#pragma once

#include <array>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A Gaussian with less than this in the area lies about five deviations outside it. That is a
/// mistake, and normalising would turn its tail into the whole target.
inline constexpr double kLeastLayerMass = 1e-6;

/// A mission's target, cut to its free space, in nearly square cells over the area's box.
struct TargetMap {
  Box box;
  /// 1 for the axes that the box lacks.
  std::array<int, 3> cells{1, 1, 1};
  /// Of each cell, x fastest from the lower corner. It is not normalised, and may be all zeros.
  std::vector<double> mass;
  /// How much of each layer's unit mass is in the free space, before its weight.
  std::vector<double> layer_mass;

  [[nodiscard]] Point cell_size() const {
    return box.size().cwiseQuotient(Point(cells[0], cells[1], cells[2]));
  }
  [[nodiscard]] Point centre(size_t cell) const;
};

/// Throws std::invalid_argument if a layer is malformed.
[[nodiscard]] TargetMap map_target(const v1::Mission& mission);

/// The grid's mass in other cells over the same box. Throws std::invalid_argument if it is
/// malformed.
[[nodiscard]] Eigen::ArrayXd resampled(const v1::TargetLayer::Grid& grid,
                                       const std::array<int, 3>& new_cells);

/// The same for a map's.
[[nodiscard]] Eigen::ArrayXd resampled(const TargetMap& map, const std::array<int, 3>& new_cells);

/// Scales the mass in each separate part of the free space to that part's share of the agents, who
/// cannot trade time between parts. One with agents but no mass becomes uniform.
void share_out_by_agents(const v1::Mission& mission, TargetMap& map);

/// The share of each cell that the rings enclose, x fastest, for cells over the box's x and y.
[[nodiscard]] std::vector<double> enclosed_shares(const std::vector<Ring>& rings, const Box& box,
                                                  int columns, int rows);

}  // namespace ergoswarm
