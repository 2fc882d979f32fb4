#pragma once

#include <span>
#include <vector>

#include "ergoswarm/planner/space/free_space.h"

namespace ergoswarm {

/// A convex cell of free ground round each segment of a path. A path whose segments stay in their
/// cells crosses no wall, however thin, and straying from them is a smooth cost.
class Corridor {
 public:
  /// Keeps a reference to the ground. Cells keep `margin` metres from walls, and reach `freedom`
  /// metres beyond the nearest.
  Corridor(const FreeSpace& ground, double margin, double freedom)
      : ground_(ground), margin_(margin), freedom_(freedom) {}

  /// No segment between these may touch a wall.
  void surround(std::span<const Point> waypoints);

  /// Returns half the squared distance by which a point is out of a segment's cell, summed over the
  /// cell's sides, and adds its gradient to `slope`.
  [[nodiscard]] double excess(int segment, const Point& point, Point& slope) const;

  /// How far a point is beyond the sides of a segment's cell, in metres.
  [[nodiscard]] double depth(int segment, const Point& point) const;

 private:
  static constexpr int kMostSides = 6;

  struct Side {
    Spot inward;
    double offset;
  };

  struct Cell {
    Wall spine;
    /// From the spine. Walls that are farther have not been looked at.
    double radius = 0;
    std::vector<Side> sides;
  };

  void enclose(Cell& cell);

  const FreeSpace& ground_;
  double margin_;
  double freedom_;
  std::vector<Cell> cells_;
  std::vector<Wall> walls_;
  std::vector<Wall> bridges_;
};

}  // namespace ergoswarm
