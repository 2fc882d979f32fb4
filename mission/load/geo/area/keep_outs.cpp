#include "ergoswarm/mission/load/geo/area/keep_outs.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/area/zone_file.h"
#include "ergoswarm/mission/load/geo/circle.h"
#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

using Zones = std::vector<Shapes::Polygon>;

Ring ring_around(const v1::Region& region) {
  if (region.has_circle()) {
    const v1::Region::Circle& circle = region.circle();
    return circle_ring({circle.x(), circle.y()}, circle.radius_m(), CircleFit::kAround);
  }
  Ring ring;
  const v1::Region::Polygon& polygon = region.polygon();
  for (int i = 0; i < polygon.x_size(); ++i) ring.emplace_back(polygon.x(i), polygon.y(i));
  return ring;
}

// A fence is obeyed as a vehicle would obey it. Of other files, all that was picked is forbidden.
Zones forbidden_by(const Shapes& given, const Ground& outline, const v1::Area& area) {
  Shapes shapes = in_frame(given, area);
  if (shapes.is_fence) {
    Eigen::AlignedBox2d beyond = outline.bounds();
    beyond = {beyond.min() - beyond.sizes(), beyond.max() + beyond.sizes()};
    shapes.polygons = Ground(beyond).minus(Ground(shapes.polygons)).polygons();
  }
  Zones zones = std::move(shapes.polygons);
  zones.insert(zones.end(), shapes.exclusions.begin(), shapes.exclusions.end());
  // A national file may have thousands, of which a few are near.
  const Eigen::AlignedBox2d box = outline.bounds();
  std::erase_if(zones, [&](const Shapes::Polygon& zone) {
    Eigen::AlignedBox2d bounds;
    for (const Ring& ring : zone.rings) {
      for (const Spot& corner : ring) bounds.extend(corner);
    }
    return !bounds.intersects(box);
  });
  return zones;
}

bool fits_when_swapped(Shapes shapes, const Ground& outline, const v1::Area& area) {
  if (shapes.crs.empty()) return false;
  for_each_run(shapes, [](std::span<Spot> spots) {
    for (Spot& spot : spots) spot.reverseInPlace();
  });
  try {
    return Ground(forbidden_by(shapes, outline, area)).overlaps(outline);
  } catch (const BadInput&) {
    return false;
  }
}

// Decides what a plan or a fence means as a keep-out.
void settle_fence(const ZoneKeys& keys, Shapes& shapes) {
  if (keys.where.given()) return;
  if (shapes.is_fence && shapes.exclusions.empty()) {
    throw BadInput(
        "it is a fence to stay inside, with no exclusions; give it as area.file, or set where: "
        "{kind: inclusion} to keep out of it");
  }
  if (shapes.is_fence) {
    shapes.notes.emplace_back("agents also stay inside its fence");
  } else if (!shapes.exclusions.empty() && !shapes.polygons.empty()) {
    shapes.polygons.clear();
    shapes.notes.emplace_back("skipped its surveys");
  }
}

Zones read_keep_out_file(const ZoneKeys& keys, const Ground& outline, v1::Area& area) {
  ZoneFile zone = read_zone_file(keys, MapCells::kNotFree);
  const auto read = [&] {
    settle_fence(keys, zone.shapes);
    Zones zones = forbidden_by(zone.shapes, outline, area);
    if (Ground(zones).overlaps(outline)) return zones;
    // A keep-out that lands in the wrong place protects nothing, so rule out the usual causes.
    if (area.has_earth() && zone.shapes.crs.empty() && !keys.crs.given()) {
      throw BadInput(
          "it has no coordinate system, and misses the area; set crs to its own, or crs: local if "
          "its numbers are the mission's metres");
    }
    if (!keys.swap_axes.given() && fits_when_swapped(zone.shapes, outline, area)) {
      throw BadInput(
          "it misses the area, but would not with its two coordinates swapped; set swap_axes to "
          "true or false");
    }
    zone.shapes.notes.emplace_back("none of it is in the area");
    return zones;
  };
  Zones zones = keys.file.blame(read, zone.name);
  std::vector<std::string> lines = zone.account();
  lines.front().insert(0, "keep out of ");
  for (std::string& line : lines) area.add_notes(std::move(line));
  return zones;
}

}  // namespace

std::vector<Shapes::Polygon> read_keep_outs(const Setting& list, const Ground& outline,
                                            v1::Area& area) {
  Zones zones;
  size_t circles = 0;
  size_t polygons = 0;
  const std::vector<Setting> items = list.items("keep-outs", 0, kMaxKeepOuts);
  for (size_t index = 0; index < items.size(); ++index) {
    const Setting& item = items[index];
    const Setting circle = item.key("circle");
    const Setting polygon = item.key("polygon");
    const ZoneKeys keys(item);
    item.refuse_other_keys();
    item.require_one_of({circle, polygon, keys.file});
    keys.refuse_stray_options();
    if (keys.file.written()) {
      const Zones read = read_keep_out_file(keys, outline, area);
      zones.insert(zones.end(), read.begin(), read.end());
      continue;
    }
    ++(circle.written() ? circles : polygons);
    zones.push_back({{ring_around(read_region(circle, polygon, area))}});
    if (!Ground(std::span(zones).last(1)).bounds().intersects(outline.bounds()))
      area.add_stray_keep_outs(index);
  }

  std::vector<std::string> drawn;
  if (circles > 0) drawn.push_back(counted(circles, "circle"));
  if (polygons > 0) drawn.push_back(counted(polygons, "polygon"));
  if (!drawn.empty()) area.add_notes(fmt::format("keep out of {}", fmt::join(drawn, " and ")));
  return zones;
}

}  // namespace ergoswarm
