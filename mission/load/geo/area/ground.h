#pragma once

#include <memory>
#include <span>
#include <vector>

#include <Eigen/Geometry>

#include "ergoswarm/mission/load/geo/shapes.h"
#include "ergoswarm/mission/model/area/geometry.h"

class OGRGeometry;
class OGRMultiPolygon;

namespace ergoswarm {

/// A part of the plane, in metres: valid polygons that do not overlap. Operations throw BadInput
/// if the geometry engine gives up.
class Ground {
 public:
  Ground();
  /// Their union. One whose edges cross is taken as all that its outer ring goes around, and
  /// counts in `repaired`.
  explicit Ground(std::span<const Shapes::Polygon> polygons, size_t* repaired = nullptr);
  explicit Ground(const v1::Patch& patch);
  explicit Ground(const Patches& patches);
  explicit Ground(const Eigen::AlignedBox2d& box);

  [[nodiscard]] static Ground union_of(const std::vector<Ground>& parts);

  [[nodiscard]] bool empty() const;
  [[nodiscard]] double area() const;
  [[nodiscard]] Eigen::AlignedBox2d bounds() const;
  /// Whether they share more than an edge.
  [[nodiscard]] bool overlaps(const Ground& other) const;

  [[nodiscard]] Ground minus(const Ground& other) const;
  [[nodiscard]] Ground within(const Ground& other) const;
  /// With a margin all around, which erodes it if negative. The margin is right to about 1%.
  [[nodiscard]] Ground grown(double margin) const;

  /// Its connected pieces. Those that touch only at a point are apart.
  [[nodiscard]] std::vector<Ground> parts() const;
  /// The same, with the ground on the left of every ring.
  [[nodiscard]] std::vector<Shapes::Polygon> polygons() const;
  [[nodiscard]] Patches patches() const;

 private:
  /// Takes over what OGR returned, and keeps its polygons.
  static Ground adopt(OGRGeometry* result);

  std::shared_ptr<OGRMultiPolygon> polygons_;
};

}  // namespace ergoswarm
