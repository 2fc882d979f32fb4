#pragma once

#include <array>

#include <Eigen/Core>

#include "ergoswarm/planner/box.h"

namespace ergoswarm {

/// A layer travels to every agent, so one from a file has at most this many cells.
inline constexpr double kMaxLayerCells = 512 * 512;

using CellCounts = std::array<int, 3>;

/// Mass in equal cells, x fastest.
struct MassGrid {
  /// With no mass.
  explicit MassGrid(const CellCounts& counts)
      : cells(counts), mass(Eigen::ArrayXd::Zero(1L * counts[0] * counts[1] * counts[2])) {}

  CellCounts cells;
  Eigen::ArrayXd mass;
};

/// The counts themselves if a layer can hold them, and otherwise fewer in the same proportions.
[[nodiscard]] CellCounts within_layer_limits(const Eigen::Array3d& counts);

/// Cells of about this side over the box's first `axes` axes, or larger ones if there would be too
/// many. A side of 0 asks for the finest.
[[nodiscard]] CellCounts cells_of_side(const Box& box, int axes, double side_m);

/// Convolves a grid over the box with a Gaussian. What spreads beyond the box is lost.
void blur(MassGrid& grid, const Box& box, double sigma_m);

}  // namespace ergoswarm
