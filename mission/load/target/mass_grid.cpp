#include "ergoswarm/mission/load/target/mass_grid.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ergoswarm/mission/load/limits.h"

namespace ergoswarm {
namespace {

CellCounts shrunk_to_fit(Eigen::Array3d counts, const Eigen::Array3d& fewest) {
  for (;; counts *= 0.995) {
    const Eigen::Array3d whole = counts.round().max(fewest).min(double{kMaxCellsPerAxis});
    if (whole.prod() > kMaxLayerCells) continue;
    return {static_cast<int>(whole[0]), static_cast<int>(whole[1]), static_cast<int>(whole[2])};
  }
}

}  // namespace

CellCounts within_layer_limits(const Eigen::Array3d& counts) {
  return shrunk_to_fit(counts, Eigen::Array3d::Ones());
}

CellCounts cells_of_side(const Box& box, int axes, double side_m) {
  constexpr double kFewest = 32;
  const Eigen::Array3d used(1, axes > 1 ? 1 : 0, axes > 2 ? 1 : 0);
  const Eigen::Array3d size = box.size().array() * used;
  const double side = std::max(side_m, size.maxCoeff() / kMaxCellsPerAxis);
  return shrunk_to_fit(size / side, (kFewest * used).max(1));
}

void blur(MassGrid& grid, const Box& box, double sigma_m) {
  constexpr double kReachInSigmas = 5;
  if (sigma_m == 0) return;
  // Each pass spreads the slowest axis and makes it the fastest, so three restore the order.
  for (int axis = 2; axis >= 0; --axis) {
    const int cells = grid.cells[axis];
    if (cells == 1) continue;
    const double sigma = sigma_m / box.size()[axis] * cells;
    const auto reach = static_cast<int>(std::min(cells - 1.0, std::ceil(kReachInSigmas * sigma)));
    const auto beyond = [&](double offset) {
      return std::erfc(offset / sigma / std::numbers::sqrt2) / 2;
    };
    const Eigen::Map<const Eigen::ArrayXXd> lines(grid.mass.data(), grid.mass.size() / cells,
                                                  cells);
    Eigen::ArrayXXd spread = Eigen::ArrayXXd::Zero(lines.rows(), cells);
    for (int shift = -reach; shift <= reach; ++shift) {
      const int distance = std::abs(shift);
      spread.middleCols(std::max(shift, 0), cells - distance) +=
          (beyond(distance - 0.5) - beyond(distance + 0.5)) *
          lines.middleCols(std::max(-shift, 0), cells - distance);
    }
    grid.mass = spread.transpose().reshaped();
  }
}

}  // namespace ergoswarm
