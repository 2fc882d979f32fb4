#include "ergoswarm/planner/control/obstacles/corridor.h"

#include <algorithm>

namespace ergoswarm {

void Corridor::surround(std::span<const Point> waypoints) {
  cells_.resize(waypoints.size() - 1);
  for (size_t i = 0; i < cells_.size(); ++i) {
    cells_[i].spine = {waypoints[i].head<2>(), waypoints[i + 1].head<2>()};
    enclose(cells_[i]);
  }
}

// Cuts off the nearest wall with a line, drops all that the line hides, and repeats.
void Corridor::enclose(Cell& cell) {
  const Point start(cell.spine.from.x(), cell.spine.from.y(), 0);
  cell.radius = ground_.clearance(start, freedom_) + margin_ + freedom_;
  cell.sides.clear();
  walls_.clear();
  bridges_.clear();
  ground_.collect_walls(cell.spine, cell.radius, walls_);
  for (const Wall& wall : walls_) bridges_.push_back(wall.bridge_to(cell.spine));

  while (!walls_.empty()) {
    const Wall nearest = std::ranges::min(
        bridges_, {}, [](const Wall& bridge) { return (bridge.to - bridge.from).squaredNorm(); });
    const double distance = nearest.length();
    if (distance >= cell.radius || distance == 0) return;
    if (cell.sides.size() == kMostSides) {
      cell.radius = std::max(distance, margin_);
      return;
    }
    const Spot inward = (nearest.to - nearest.from) / distance;
    cell.sides.push_back({inward, inward.dot(nearest.from) + margin_});

    // What pokes out by less than the margin is kept clear of all the same.
    const double hidden = 0.25 * margin_;
    size_t kept = 0;
    for (size_t i = 0; i < walls_.size(); ++i) {
      const Wall wall = walls_[i];
      if (std::max(inward.dot(wall.from - nearest.from), inward.dot(wall.to - nearest.from)) >
          hidden) {
        walls_[kept] = wall;
        bridges_[kept++] = bridges_[i];
      }
    }
    walls_.resize(kept);
    bridges_.resize(kept);
  }
}

double Corridor::depth(int segment, const Point& point) const {
  double deepest = 0;
  for (const Side& side : cells_[segment].sides) {
    deepest = std::max(deepest, side.offset - side.inward.dot(point.head<2>()));
  }
  return deepest;
}

double Corridor::excess(int segment, const Point& point, Point& slope) const {
  const Cell& cell = cells_[segment];
  const Spot spot = point.head<2>();
  double squares = 0;
  const auto charge = [&](double depth, const Spot& outward) {
    squares += depth * depth;
    slope.head<2>() += depth * outward;
  };
  for (const Side& side : cell.sides) {
    if (const double depth = side.offset - side.inward.dot(spot); depth > 0)
      charge(depth, -side.inward);
  }
  if (const Spot away = spot - cell.spine.nearest_to(spot);
      away.squaredNorm() > cell.radius * cell.radius) {
    charge(away.norm() - cell.radius, away.normalized());
  }
  return squares / 2;
}

}  // namespace ergoswarm
