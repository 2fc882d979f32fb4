#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm {

/// Where vehicles may go: a box, and within it the ground that some rings enclose, at every height.
/// Distances are exact, however thin a wall is. No query allocates.
class FreeSpace {
 public:
  static constexpr double kAnyDistance = std::numeric_limits<double>::infinity();

  /// Rings have the free ground on their left, and do not cross. With none, all the box is free.
  /// Throws std::invalid_argument for a ring of under three corners, or one that is not finite.
  explicit FreeSpace(const Box& box, std::vector<Ring> rings = {});

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }

  [[nodiscard]] bool contains(const Point& point) const;

  /// The distance to the nearest wall, negative outside. Any more than `enough` is given as that,
  /// which is quicker.
  [[nodiscard]] double clearance(const Point& point, double enough = kAnyDistance) const;

  /// The least along a straight way. If the way leaves the free space this is at most 0, and is the
  /// depth of its deeper end.
  [[nodiscard]] double clearance(const Point& from, const Point& to,
                                 double enough = kAnyDistance) const;

  /// The point itself if it is free, and otherwise the nearest on a wall.
  [[nodiscard]] Point nearest_free(const Point& point) const;

  /// A place with `room` metres of clearance that can be reached in a straight line from a free
  /// point, and nearly the nearest such. Absent if none is found.
  [[nodiscard]] std::optional<Point> haven(const Point& from, double room) const;

  /// Adds the rings' sides that may lie within `radius` of the way, and perhaps a few more.
  void collect_walls(const Wall& way, double radius, std::vector<Wall>& walls) const;

 private:
  // A node of a tree of bounding boxes, in the order of a walk from the root.
  struct Branch {
    Spot lower;
    Spot upper;
    int first_wall;
    int end_wall;
    /// The next node that is not below this one.
    int after;
  };

  void grow(int first_wall, int end_wall);
  template <typename Enter, typename Visit>
  void walk(const Enter& enter, const Visit& visit) const;
  [[nodiscard]] bool encloses(const Spot& spot) const;
  [[nodiscard]] double distance(const Wall& way, double enough, Spot* nearest = nullptr) const;
  [[nodiscard]] double clearance_in_box(const Point& point) const;

  Box box_;
  std::vector<Ring> rings_;
  std::vector<Wall> walls_;
  std::vector<Branch> tree_;
};

}  // namespace ergoswarm
