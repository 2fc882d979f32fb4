#include "ergoswarm/mission/load/target/resample.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace ergoswarm {
namespace {

// Calls `add` with the one or two new cells that an old one overlaps, and its share in each.
void split_cell(long old, long old_cells, long new_cells, const auto& add) {
  const long cell = old * new_cells / old_cells;
  const long beyond = std::max(0L, (old + 1) * new_cells - (cell + 1) * old_cells);
  const double spilt = static_cast<double>(beyond) / new_cells;
  add(cell, 1 - spilt);
  if (beyond > 0) add(cell + 1, spilt);
}

// A window of `size` cells from a column and a row, in at most as many and in the file's order.
MassGrid coarsened(const Raster& raster, const Eigen::Vector2i& first, const CellCounts& size,
                   const CellCounts& cells) {
  MassGrid grid(cells);
  Eigen::ArrayXd line(cells[0]);
  for (int level = 0; level < size[2]; ++level) {
    for (int row = 0; row < size[1]; ++row) {
      const RasterRow old = raster.row(level * raster.cells[1] + first.y() + row);
      line.setZero();
      for (int column = 0; column < size[0]; ++column) {
        const double mass = old.values[first.x() + column];
        if (mass == 0) continue;
        split_cell(column, size[0], cells[0],
                   [&](long x, double share) { line[x] += share * mass; });
      }
      split_cell(level, size[2], cells[2], [&](long z, double depth) {
        split_cell(row, size[1], cells[1], [&](long y, double height) {
          grid.mass.segment((z * cells[1] + y) * cells[0], cells[0]) += depth * height * line;
        });
      });
    }
  }
  return grid;
}

// Cuts a convex ring at a line across one axis. `below` takes the lesser part, and the ring keeps
// the rest.
void cut_ring(Ring& ring, int axis, double at, Ring& below, Ring& scratch) {
  below.clear();
  scratch.clear();
  for (size_t i = 0; i < ring.size(); ++i) {
    const Spot& from = ring[i];
    const Spot& to = ring[i + 1 == ring.size() ? 0 : i + 1];
    (from[axis] < at ? below : scratch).push_back(from);
    if ((from[axis] < at) == (to[axis] < at)) continue;
    Spot crossing = from + (to - from) * (at - from[axis]) / (to[axis] - from[axis]);
    crossing[axis] = at;
    below.push_back(crossing);
    scratch.push_back(crossing);
  }
  ring.swap(scratch);
}

// The mass of a flat grid within convex rings, whose corners are counted in its cells.
class MassWithin {
 public:
  explicit MassWithin(MassGrid grid) : grid_(std::move(grid)) {}

  // Uses up the ring.
  double operator()(Ring& ring) {
    double sum = 0;
    for_each_slice(ring, 1, strip_, [&](long row) {
      for_each_slice(strip_, 0, piece_, [&](long column) {
        double twice_area = 0;
        for (size_t i = 2; i < piece_.size(); ++i) {
          twice_area += cross(piece_[i - 1] - piece_[0], piece_[i] - piece_[0]);
        }
        sum += std::abs(twice_area) / 2 * grid_.mass[row * grid_.cells[0] + column];
      });
    });
    return sum;
  }

 private:
  void for_each_slice(Ring& ring, int axis, Ring& slice, const auto& visit) {
    double least = grid_.cells[axis];
    for (const Spot& corner : ring) least = std::min(least, corner[axis]);
    if (least < 0) cut_ring(ring, axis, 0, slice, scratch_);
    for (long cell = std::max(least, 0.0); cell < grid_.cells[axis] && !ring.empty(); ++cell) {
      cut_ring(ring, axis, cell + 1.0, slice, scratch_);
      visit(cell);
    }
  }

  MassGrid grid_;
  Ring strip_;
  Ring piece_;
  Ring scratch_;
};

// Fine enough to show the edges of the raster's cells.
CellCounts cells_for_raster(const Raster& raster, const Placement& placement, const Box& box) {
  constexpr double kPerRasterCell = 4;
  const Spot middle = (box.lower + box.upper).head<2>() / 2;
  std::array<Spot, 3> spots = {middle, middle + Spot::UnitX(), middle + Spot::UnitY()};
  placement.to_file(spots);
  const double side = std::sqrt(std::abs(raster.to_world.value().linear().determinant() /
                                         cross(spots[1] - spots[0], spots[2] - spots[0])));
  return cells_of_side(box, 2, std::isfinite(side) ? side / kPerRasterCell : 0);
}

// `corners` are those of the grid's cells, row by row, in the file's coordinates. A cell whose
// corners are `torn` or more apart lies across the seam of those coordinates, and gets nothing.
void gather_raster(const Raster& raster, const Eigen::Affine2d& to_cells,
                   const std::vector<Spot>& corners, double torn, MassGrid& grid) {
  Eigen::AlignedBox2d window;
  for (const Spot& corner : corners) {
    if (corner.allFinite()) window.extend(to_cells * corner);
  }
  window.clamp({Spot::Zero(), Spot(raster.cells[0], raster.cells[1])});
  if (window.isEmpty() || window.volume() == 0) return;
  const Eigen::Vector2i first = window.min().array().floor().cast<int>();
  const Eigen::Vector2i size = window.max().array().ceil().cast<int>() - first.array();
  constexpr int kMostHeld = 2048;
  const Eigen::Vector2i held = size.cwiseMin(kMostHeld);
  MassWithin mass_within(
      coarsened(raster, first, {size.x(), size.y(), 1}, {held.x(), held.y(), 1}));
  const Eigen::Affine2d to_held =
      Eigen::Scaling(Spot(held.cast<double>().cwiseQuotient(size.cast<double>()))) *
      (Eigen::Translation2d(-first.cast<double>()) * to_cells);

  const int columns = grid.cells[0];
  Ring ring;
  for (Eigen::Index cell = 0; cell < grid.mass.size(); ++cell) {
    const Spot* south_west = &corners[cell + cell / columns];
    ring = {south_west[0], south_west[1], south_west[columns + 2], south_west[columns + 1]};
    if (!((ring[2] - ring[0]).norm() + (ring[3] - ring[1]).norm() < torn)) continue;
    for (Spot& corner : ring) corner = to_held * corner;
    grid.mass[cell] += mass_within(ring);
  }
}

}  // namespace

MassGrid stretch_raster(const Raster& masses) {
  const auto [columns, rows, levels] = masses.cells;
  MassGrid grid = coarsened(masses, {0, 0}, masses.cells,
                            within_layer_limits(Eigen::Array3d(columns, rows, levels)));
  if (masses.turn.transposed) {
    grid.mass = grid.mass.reshaped(grid.cells[0], grid.cells[1]).transpose().reshaped().eval();
    std::swap(grid.cells[0], grid.cells[1]);
  }
  const Eigen::Index per_level = grid.cells[0] * grid.cells[1];
  for (int level = 0; level < grid.cells[2]; ++level) {
    Eigen::Map<Eigen::ArrayXXd> x_by_y(&grid.mass[level * per_level], grid.cells[0], grid.cells[1]);
    if (masses.turn.mirrored) x_by_y.colwise().reverseInPlace();
    if (masses.first_row_north != masses.turn.upside_down) x_by_y.rowwise().reverseInPlace();
  }
  return grid;
}

MassGrid reproject_raster(const Raster& masses, const Placement& placement, const Box& box) {
  MassGrid grid(cells_for_raster(masses, placement, box));
  const auto [columns, rows, levels] = grid.cells;
  std::vector<Spot> corners;
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      corners.emplace_back(std::lerp(box.lower.x(), box.upper.x(), 1.0 * column / columns),
                           std::lerp(box.lower.y(), box.upper.y(), 1.0 * row / rows));
    }
  }
  placement.to_file(corners);

  const Eigen::Affine2d to_cells = masses.to_world.value().inverse();
  if (!placement.in_degrees()) {
    constexpr double kAcrossTheEarthM = 1e7;
    gather_raster(masses, to_cells, corners, placement.projected() ? kAcrossTheEarthM : HUGE_VAL,
                  grid);
    return grid;
  }
  // The raster may count its longitudes from another turn of the Earth, or from two.
  for (const double turn : {-360, 0, 360}) {
    gather_raster(masses, to_cells * Eigen::Translation2d(turn, 0), corners, 360, grid);
  }
  return grid;
}

}  // namespace ergoswarm
