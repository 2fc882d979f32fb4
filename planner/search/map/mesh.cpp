#include "ergoswarm/planner/search/map/mesh.h"

#include <utility>

namespace ergoswarm::search {

Cell Mesh::way(int index) {
  constexpr std::array kEast{1, 1, 0, -1, -1, -1, 0, 1};
  return {kEast[index], kEast[(index + kWays - 2) % kWays]};
}

Mesh::Mesh(const Grid& grid, const FreeSpace& space)
    : grid_(grid), links_(grid.zeros().cast<std::uint8_t>()) {
  const double enough_m = grid.cell_size().norm();
  grid.for_each([&](const Cell& cell) {
    const Point here = to_space(grid.centre(cell));
    const double room_m = space.clearance(here, enough_m);
    for (int index = 0; index < kWays / 2 && room_m > 0; ++index) {
      const Cell next = cell + way(index);
      if (!grid.has(next)) continue;
      if (room_m < enough_m && space.clearance(here, to_space(grid.centre(next)), enough_m) <= 0)
        continue;
      at(links_, cell) |= 1 << index;
      at(links_, next) |= 1 << (index + kWays / 2);
    }
  });
}

std::optional<Cell> Mesh::free_cell_near(const Spot& spot) const {
  Cell own = grid_.nearest(spot);
  if (is_free(own)) return own;
  std::optional<Cell> nearest;
  const auto distance = [&](const Cell& cell) { return (grid_.centre(cell) - spot).norm(); };
  for (int index = 0; index < kWays; ++index) {
    const Cell next = own + way(index);
    if (grid_.has(next) && is_free(next) && (!nearest || distance(next) < distance(*nearest)))
      nearest = next;
  }
  return nearest;
}

Field Mesh::pooled(const Field& field) const {
  const auto pool_columns = [](const Field& from, Eigen::Index columns) {
    Field means(from.rows(), columns);
    for (Eigen::Index column = 0; column < columns; ++column) {
      const Eigen::Index first = column * from.cols() / columns;
      const Eigen::Index end = std::max(first + 1, (column + 1) * from.cols() / columns);
      means.col(column) = from.col(first);
      for (Eigen::Index next = first + 1; next < end; ++next) means.col(column) += from.col(next);
      means.col(column) /= static_cast<float>(end - first);
    }
    return means;
  };
  const Field by_y = pool_columns(field, grid_.cells().y());
  return (links_ != 0).select(pool_columns(by_y.transpose(), grid_.cells().x()).transpose(), 0);
}

// Sweeps forwards and backwards over the cells until nothing changes. Open ground takes one of
// each, and every bend round a wall another.
Field Mesh::best_in_reach(Field values, double reach_m) const {
  std::array<float, kWays> kept{};
  std::array<Eigen::Index, kWays> offsets{};
  for (int index = 0; index < kWays; ++index) {
    const double metres = (way(index).cast<double>() * grid_.cell_size().array()).matrix().norm();
    kept[index] = static_cast<float>(std::exp(-metres / reach_m));
    offsets[index] = way(index).x() + values.rows() * way(index).y();
  }
  bool has_changed = true;
  const auto draw_from = [&](Eigen::Index cell, int first_way) {
    float best = values(cell);
    for (int index = first_way; index < first_way + kWays / 2; ++index) {
      if ((links_(cell) >> index & 1) != 0)
        best = std::max(best, kept[index] * values(cell + offsets[index]));
    }
    has_changed |= best > 1.001F * values(cell);
    values(cell) = best;
  };
  while (std::exchange(has_changed, false)) {
    for (Eigen::Index cell = 0; cell < values.size(); ++cell) draw_from(cell, kWays / 2);
    for (Eigen::Index cell = values.size() - 1; cell >= 0; --cell) draw_from(cell, 0);
  }
  return values;
}

}  // namespace ergoswarm::search
