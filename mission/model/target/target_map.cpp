#include "ergoswarm/mission/model/target/target_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCore>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/spectrum.h"

namespace ergoswarm {
namespace {

using Masses = Eigen::ArrayXd;

std::array<int, 3> choose_cells(const Box& box) {
  constexpr std::array kCellsInAll = {0x1p12, 0x1p18, 0x1p20};
  constexpr double kFewest = 32;
  constexpr double kMost = 4096;
  const auto size = box.size().head(box.dimensions).eval();
  const double side = std::pow(size.prod() / kCellsInAll[box.dimensions - 1], 1.0 / box.dimensions);
  std::array<int, 3> cells{1, 1, 1};
  for (int axis = 0; axis < box.dimensions; ++axis) {
    cells[axis] = static_cast<int>(std::clamp(std::round(size[axis] / side), kFewest, kMost));
  }
  // A flat volume has taken more levels than its share.
  while (1.0 * cells[0] * cells[1] * cells[2] > 2 * kCellsInAll[2]) {
    *std::ranges::max_element(cells) /= 2;
  }
  return cells;
}

Masses mask_of(const Patches& patches, const TargetMap& map) {
  const auto [columns, rows, levels] = map.cells;
  if (patches.empty()) return Masses::Ones(columns * rows * levels);
  const std::vector<double> shares = enclosed_shares(rings_of(patches), map.box, columns, rows);
  return Eigen::Map<const Masses>(shares.data(), columns * rows).replicate(levels, 1);
}

Masses gaussian_masses(const v1::TargetLayer::Gaussian& gaussian, const TargetMap& map) {
  const int dimensions = map.box.dimensions;
  Point cell = Point::Ones();
  cell.head(dimensions) = map.cell_size().head(dimensions);
  const Eigen::Matrix3d per_cell = cell.cwiseInverse().asDiagonal();
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes;
  axes.computeDirect(per_cell * to_covariance(gaussian.covariance(), dimensions) * per_cell);
  // A narrower peak could fall between the cells' centres.
  constexpr double kLeastVariance = 0.36;
  const Point variances = axes.eigenvalues().cwiseMax(kLeastVariance);
  const Eigen::Matrix3d whiten = variances.cwiseInverse().cwiseSqrt().asDiagonal() *
                                 axes.eigenvectors().transpose() * per_cell;
  const double peak = 1 / std::sqrt(std::pow(2 * std::numbers::pi, dimensions) * variances.prod());

  constexpr double kNothingBeyond = 64;
  const Point mean = to_point(gaussian.mean());
  const Point step = whiten.col(0) * cell.x();
  Masses masses(std::ssize(map.mass));
  for (Eigen::Index row = 0; row < masses.size(); row += map.cells[0]) {
    const Point first = whiten * (map.centre(row) - mean);
    for (int column = 0; column < map.cells[0]; ++column) {
      const double squared = (first + column * step).squaredNorm();
      masses[row + column] = squared < kNothingBeyond ? peak * std::exp(-squared / 2) : 0;
    }
  }
  return masses;
}

// How much of each old cell (rows) lies in each new one (columns).
Eigen::SparseMatrix<double> overlaps(int old_cells, int new_cells) {
  std::vector<Eigen::Triplet<double>> entries;
  const double width = static_cast<double>(old_cells) / new_cells;
  for (int cell = 0; cell < new_cells; ++cell) {
    const double first = cell * width;
    for (int old = static_cast<int>(first); old < old_cells && old < first + width; ++old) {
      entries.emplace_back(old, cell,
                           std::min(old + 1.0, first + width) - std::max<double>(old, first));
    }
  }
  Eigen::SparseMatrix<double> matrix(old_cells, new_cells);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Masses sample_masses(const v1::TargetLayer::Samples& samples, const TargetMap& map) {
  Masses masses = Masses::Zero(std::ssize(map.mass));
  for (const Point& point : to_points(samples.coordinates(), map.box.dimensions)) {
    if (!map.box.contains(point)) continue;
    Eigen::Index cell = 0;
    for (int axis = map.box.dimensions - 1; axis >= 0; --axis) {
      const double place = (point[axis] - map.box.lower[axis]) / map.cell_size()[axis];
      cell = cell * map.cells[axis] + std::min(static_cast<int>(place), map.cells[axis] - 1);
    }
    ++masses[cell];
  }
  return masses;
}

Masses layer_masses(const v1::TargetLayer& layer, const TargetMap& map, const Masses& outline) {
  if (layer.has_gaussian()) return gaussian_masses(layer.gaussian(), map);
  const Masses masses = layer.has_grid()       ? resampled(layer.grid(), map.cells)
                        : layer.has_samples()  ? sample_masses(layer.samples(), map)
                        : layer.has_spectrum() ? spectrum_density(layer.spectrum(), map.cells)
                                               : Masses::Ones(outline.size());
  const double in_outline = (masses * outline).sum();
  return masses * (in_outline > 0 ? 1 / in_outline : 0);
}

}  // namespace

Eigen::ArrayXd resampled(const v1::TargetLayer::Grid& grid, const std::array<int, 3>& new_cells) {
  Eigen::VectorXd block =
      Eigen::Map<const Eigen::VectorXd>(grid.values().data(), grid.values_size());
  double expected = 1;
  for (const double cells : grid.cells()) expected *= cells;
  if (expected == 0 || expected != grid.values_size() || grid.cells_size() > 3) {
    throw std::invalid_argument("a grid needs exactly one value for each cell");
  }
  // Each pass resamples the fastest axis and makes it the slowest, so three restore the order.
  for (int axis = 0; axis < 3; ++axis) {
    const int cells = axis < grid.cells_size() ? static_cast<int>(grid.cells(axis)) : 1;
    const Eigen::MatrixXd turned = block.reshaped(cells, block.size() / cells).transpose().eval() *
                                   overlaps(cells, new_cells[axis]);
    block = turned.reshaped();
  }
  return block;
}

Eigen::ArrayXd resampled(const TargetMap& map, const std::array<int, 3>& new_cells) {
  v1::TargetLayer::Grid grid;
  grid.mutable_cells()->Add(map.cells.begin(), map.cells.end());
  grid.mutable_values()->Add(map.mass.begin(), map.mass.end());
  return resampled(grid, new_cells);
}

Point TargetMap::centre(size_t cell) const {
  const auto index = static_cast<int>(cell);
  const int row = index / cells[0];
  const int level = row / cells[1];
  const Point place(index % cells[0], row % cells[1], level);
  return box.lower + (place + Point::Constant(0.5)).cwiseProduct(cell_size());
}

TargetMap map_target(const v1::Mission& mission) {
  // The basis refuses a box that is not one.
  TargetMap map{.box = Basis(area_box(mission), {1, 1, 1}).box()};
  map.cells = choose_cells(map.box);
  const Masses outline = mask_of(mission.area().outline(), map);
  const Masses free = mask_of(mission.area().free(), map);
  map.mass.resize(free.size());
  for (const v1::TargetLayer& layer : mission.target()) {
    const Masses masses = layer_masses(layer, map, outline) * free;
    map.layer_mass.push_back(masses.sum());
    Eigen::Map<Masses>(map.mass.data(), free.size()) += layer.weight() * masses;
  }
  return map;
}

void share_out_by_agents(const v1::Mission& mission, TargetMap& map) {
  const Patches& parts = mission.area().free();
  const FreeSpace space = free_space(mission);
  std::vector<Point> starts;
  for (const v1::Member& member : mission.agents())
    starts.push_back(space.nearest_free(to_point(member.start())));

  Eigen::Map<Masses> mass(map.mass.data(), std::ssize(map.mass));
  const Masses per_free_cell = mass / mask_of(parts, map).max(1e-12);
  Masses shared = Masses::Zero(mass.size());
  for (int index = 0; index < parts.size(); ++index) {
    const FreeSpace part(map.box, rings_of(parts[index]));
    const double rounding_m = 1e-9 * map.box.size().norm();
    const double agents = std::ranges::count_if(
        starts, [&](const Point& start) { return part.clearance(start, 0) > -rounding_m; });
    const Masses mask = mask_of(Patches(parts.begin() + index, parts.begin() + index + 1), map);
    constexpr double kLeastShare = 1e-6;
    const Masses own = per_free_cell * mask;
    const Masses& wanted = own.sum() > kLeastShare * mass.sum() ? own : mask;
    if (wanted.sum() > 0) shared += wanted * (agents / wanted.sum());
  }
  if (shared.sum() > 0) mass = shared;
}

// Exact along x, on several lines through each row.
std::vector<double> enclosed_shares(const std::vector<Ring>& rings, const Box& box, int columns,
                                    int rows) {
  constexpr int kLinesPerRow = 4;
  const double lines = rows * kLinesPerRow;
  const Spot scale = Spot(columns, lines).cwiseQuotient(box.size().head<2>());
  std::vector<std::vector<double>> crossings(rows * kLinesPerRow);
  for (const Ring& ring : rings) {
    for (size_t i = 0; i < ring.size(); ++i) {
      const Spot a = (ring[i] - box.lower.head<2>()).cwiseProduct(scale);
      const Spot b = (ring[(i + 1) % ring.size()] - box.lower.head<2>()).cwiseProduct(scale);
      if (!a.allFinite() || !b.allFinite()) throw std::invalid_argument("an outline is not finite");
      const auto line_above = [&](double y) {
        return static_cast<int>(std::clamp(std::ceil(y - 0.5), 0.0, lines));
      };
      const int end = line_above(std::max(a.y(), b.y()));
      for (int line = line_above(std::min(a.y(), b.y())); line < end; ++line) {
        const double x = std::lerp(a.x(), b.x(), (line + 0.5 - a.y()) / (b.y() - a.y()));
        crossings[line].push_back(std::clamp<double>(x, 0, columns));
      }
    }
  }
  std::vector<double> shares(static_cast<size_t>(columns) * rows);
  for (size_t line = 0; line < crossings.size(); ++line) {
    std::vector<double>& xs = crossings[line];
    std::ranges::sort(xs);
    double* row = &shares[line / kLinesPerRow * columns];
    for (size_t i = 0; i + 1 < xs.size(); i += 2) {
      for (int column = static_cast<int>(xs[i]); column < xs[i + 1]; ++column) {
        row[column] +=
            (std::min(column + 1.0, xs[i + 1]) - std::max<double>(column, xs[i])) / kLinesPerRow;
      }
    }
  }
  return shares;
}

}  // namespace ergoswarm
