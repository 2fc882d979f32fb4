#include "ergoswarm/planner/search/map/mesh.h"

#include <queue>
#include <tuple>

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
  const Cell own = grid_.nearest(spot);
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

Field Mesh::pooled(const Grid& fine, const Field& field) const {
  Field means = grid_.zeros();
  grid_.for_each([&](const Cell& cell) {
    if (!is_free(cell)) return;
    const Cell first = cell * fine.cells() / grid_.cells();
    const Cell size = ((cell + 1) * fine.cells() / grid_.cells() - first).max(1);
    at(means, cell) = field.block(first.x(), first.y(), size.x(), size.y()).mean();
  });
  return means;
}

// Dijkstra's method, from all cells at once.
Field Mesh::best_in_reach(Field values, double reach_m) const {
  std::array<float, kWays> kept{};
  for (int index = 0; index < kWays; ++index) {
    const double metres = (way(index).cast<double>() * grid_.cell_size().array()).matrix().norm();
    kept[index] = static_cast<float>(std::exp(-metres / reach_m));
  }
  std::priority_queue<std::tuple<float, int, int>> open;
  const auto offer = [&](const Cell& cell) {
    for (int index = 0; index < kWays; ++index) {
      const Cell next = cell + way(index);
      const float passed_on = kept[index] * at(values, cell);
      if (!leads(cell, index) || passed_on <= at(values, next)) continue;
      at(values, next) = passed_on;
      open.emplace(passed_on, next.x(), next.y());
    }
  };
  grid_.for_each([&](const Cell& cell) { open.emplace(at(values, cell), cell.x(), cell.y()); });
  while (!open.empty()) {
    const auto [value, x, y] = open.top();
    open.pop();
    if (value == values(x, y)) offer({x, y});
  }
  return values;
}

}  // namespace ergoswarm::search
