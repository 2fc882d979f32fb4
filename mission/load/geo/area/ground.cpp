#include "ergoswarm/mission/load/geo/area/ground.h"

#include <algorithm>
#include <utility>

#include <ogr_geometry.h>

#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

OGRPolygon to_ogr_polygon(const std::vector<Ring>& rings) {
  OGRPolygon polygon;
  for (const Ring& ring : rings) {
    if (ring.size() < 3) {
      if (polygon.IsEmpty()) break;
      continue;
    }
    OGRLinearRing closed;
    closed.setNumPoints(static_cast<int>(ring.size() + 1));
    for (int i = 0; i < closed.getNumPoints(); ++i) {
      closed.setPoint(i, ring[i % ring.size()].x(), ring[i % ring.size()].y());
    }
    polygon.addRing(&closed);
  }
  return polygon;
}

// Leaves out lines, points, and the slivers that rounding makes where edges coincide.
void collect_polygons(const OGRGeometry& geometry, OGRMultiPolygon& polygons) {
  constexpr double kLeastWidthM = 1e-7;
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) {
      collect_polygons(*part, polygons);
    }
  } else if (type == wkbPolygon && !geometry.IsEmpty()) {
    const OGRPolygon& polygon = *geometry.toPolygon();
    if (polygon.get_Area() > kLeastWidthM * polygon.getExteriorRing()->get_Length()) {
      polygons.addGeometry(&polygon);
    }
  }
}

Ring from_ogr_ring(const OGRLinearRing& closed, bool clockwise) {
  Ring ring;
  for (int i = 0; i < closed.getNumPoints(); ++i) ring.emplace_back(closed.getX(i), closed.getY(i));
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  ring.pop_back();
  if ((signed_area(ring) < 0) != clockwise) std::ranges::reverse(ring);
  return ring;
}

}  // namespace

Ground::Ground() : polygons_(std::make_shared<OGRMultiPolygon>()) { confine_gdal(); }

Ground::Ground(std::span<const Shapes::Polygon> polygons, size_t* repaired) : Ground() {
  // The other method would turn what a ring goes around twice into a hole.
  const char* const by_structure[] = {"METHOD=STRUCTURE", nullptr};
  std::vector<Ground> valid;
  for (const Shapes::Polygon& given : polygons) {
    const OGRPolygon polygon = to_ogr_polygon(given.rings);
    const bool is_valid = polygon.IsEmpty() || polygon.IsValid();
    valid.push_back(adopt(is_valid ? polygon.clone() : polygon.MakeValid(by_structure)));
    if (!is_valid && repaired != nullptr) ++*repaired;
  }
  *this = union_of(valid);
}

Ground::Ground(const v1::Patch& patch) : Ground() {
  collect_polygons(to_ogr_polygon(rings_of(patch)), *polygons_);
}

Ground::Ground(const Patches& patches) : Ground() {
  for (const v1::Patch& patch : patches)
    collect_polygons(to_ogr_polygon(rings_of(patch)), *polygons_);
}

Ground::Ground(const Eigen::AlignedBox2d& box) : Ground() {
  const Ring corners = {
      box.min(), {box.max().x(), box.min().y()}, box.max(), {box.min().x(), box.max().y()}};
  collect_polygons(to_ogr_polygon({corners}), *polygons_);
}

Ground Ground::adopt(OGRGeometry* result) {
  const std::unique_ptr<OGRGeometry> owned(result);
  if (!owned) fail_with_gdal_error("its polygons cannot be combined; simplify them");
  Ground ground;
  collect_polygons(*owned, *ground.polygons_);
  return ground;
}

Ground Ground::union_of(const std::vector<Ground>& parts) {
  if (parts.size() == 1) return parts.front();
  Ground all;
  for (const Ground& part : parts) collect_polygons(*part.polygons_, *all.polygons_);
  return all.empty() ? all : adopt(all.polygons_->UnionCascaded());
}

bool Ground::empty() const { return polygons_->IsEmpty(); }

double Ground::area() const { return polygons_->get_Area(); }

Eigen::AlignedBox2d Ground::bounds() const {
  if (empty()) return {};
  OGREnvelope box;
  polygons_->getEnvelope(&box);
  return {Spot(box.MinX, box.MinY), Spot(box.MaxX, box.MaxY)};
}

bool Ground::overlaps(const Ground& other) const { return !within(other).empty(); }

Ground Ground::minus(const Ground& other) const {
  if (!bounds().intersects(other.bounds())) return *this;
  return adopt(polygons_->Difference(other.polygons_.get()));
}

Ground Ground::within(const Ground& other) const {
  if (!bounds().intersects(other.bounds())) return {};
  return adopt(polygons_->Intersection(other.polygons_.get()));
}

Ground Ground::grown(double margin) const {
  constexpr int kSidesInQuarterTurn = 8;
  return empty() ? *this : adopt(polygons_->Buffer(margin, kSidesInQuarterTurn));
}

std::vector<Ground> Ground::parts() const {
  std::vector<Ground> pieces;
  for (const OGRPolygon* polygon : *polygons_) {
    pieces.emplace_back().polygons_->addGeometry(polygon);
  }
  return pieces;
}

std::vector<Shapes::Polygon> Ground::polygons() const {
  std::vector<Shapes::Polygon> pieces;
  for (const OGRPolygon* polygon : *polygons_) {
    std::vector<Ring>& rings = pieces.emplace_back().rings;
    for (const OGRLinearRing* ring : *polygon) {
      rings.push_back(from_ogr_ring(*ring, !rings.empty()));
    }
  }
  return pieces;
}

Patches Ground::patches() const {
  Patches pieces;
  for (const Shapes::Polygon& polygon : polygons()) {
    v1::Patch& patch = *pieces.Add();
    for (const Ring& ring : polygon.rings) {
      v1::Patch::Ring& stored = *patch.add_rings();
      for (const Spot& corner : ring) {
        stored.add_x(corner.x());
        stored.add_y(corner.y());
      }
    }
  }
  return pieces;
}

}  // namespace ergoswarm
