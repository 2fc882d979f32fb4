#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/area/frame.h"
#include "ergoswarm/mission/load/geo/area/ground.h"
#include "ergoswarm/mission/load/geo/area/keep_outs.h"
#include "ergoswarm/mission/load/geo/area/seams.h"
#include "ergoswarm/mission/load/geo/area/zone_file.h"
#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

struct Outline {
  Ground ground;
  // Those that came in the same file.
  std::vector<Shapes::Polygon> exclusions;
};

Outline read_size(const Setting& size, v1::Area& area) {
  for (const Setting& side : size.items("lengths in metres", 1, 3)) {
    area.add_lower(0);
    area.add_upper(side.number(kLength));
  }
  if (area.upper_size() == 1) return {};
  return {Ground(Eigen::AlignedBox2d(Spot::Zero(), Spot(area.upper(0), area.upper(1))))};
}

bool have_overlaps(const Shapes& shapes, const Ground& all) {
  constexpr size_t kMostCompared = 1'000;
  if (shapes.polygons.size() < 2 || shapes.polygons.size() > kMostCompared) return false;
  double apart = 0;
  for (const Shapes::Polygon& polygon : shapes.polygons)
    apart += Ground(std::span(&polygon, 1)).area();
  return apart > (1 + 1e-4) * all.area();
}

Outline outline_in_frame(const Shapes& given, const v1::Area& area,
                         std::vector<std::string>& notes) {
  Shapes shapes = in_frame(given, area);
  size_t repaired = 0;
  Ground ground(shapes.polygons, &repaired);
  if (close_seams(shapes.polygons, area)) ground = Ground(shapes.polygons);
  if (ground.empty()) throw BadInput("it has no area: its polygons enclose no ground");
  if (repaired > 0) {
    notes.push_back(fmt::format("repaired {} whose edges cross", counted(repaired, "polygon")));
  }
  if (have_overlaps(shapes, ground)) {
    notes.emplace_back(
        "joined polygons that overlap; if some are obstacles, tell them apart by where");
  }
  return {ground, std::move(shapes.exclusions)};
}

// Sets the area's frame, if the shapes are on the Earth, and its box.
Outline place_outline(Shapes& shapes, v1::Area& area) {
  if (shapes.polygons.empty()) {
    throw BadInput("it has no area, only exclusions; give it as a file in area.keep_out");
  }
  if (!shapes.crs.empty()) *area.mutable_earth() = frame_around(shapes);
  Outline outline = outline_in_frame(shapes, area, shapes.notes);
  // Repair may have taken away a spike that held the box out.
  if (const Spot lower = outline.ground.bounds().min(); area.has_earth() && !lower.isZero(0)) {
    area.mutable_earth()->set_x(area.earth().x() - lower.x());
    area.mutable_earth()->set_y(area.earth().y() - lower.y());
    std::vector<std::string> repeated;
    outline = outline_in_frame(shapes, area, repeated);
  }

  const Eigen::AlignedBox2d box = outline.ground.bounds();
  if (box.sizes().minCoeff() < kLength.least ||
      std::max(box.max().maxCoeff(), -box.min().minCoeff()) > kCoordinate.most) {
    throw BadInput(fmt::format(
        "it runs from ({:g}, {:g}) to ({:g}, {:g}) m; expected sides of at least {} m, within {} m "
        "of the origin. Is crs right?",
        box.min().x(), box.min().y(), box.max().x(), box.max().y(), kLength.least,
        kCoordinate.most));
  }
  area.mutable_lower()->Assign(box.min().begin(), box.min().end());
  area.mutable_upper()->Assign(box.max().begin(), box.max().end());
  return outline;
}

Outline read_outline(const ZoneKeys& keys, v1::Area& area) {
  ZoneFile zone = read_zone_file(keys, MapCells::kFree);
  Outline outline = keys.file.blame([&] { return place_outline(zone.shapes, area); }, zone.name);
  for (std::string& line : zone.account()) area.add_notes(std::move(line));
  return outline;
}

void read_origin(const Setting& origin, const Ground& outline, v1::Area& area) {
  if (area.has_earth()) origin.fail("the file is on the Earth already; expected no origin");
  const LatLon place = read_lat_lon(origin);
  origin.refuse_other_keys();
  const Eigen::AlignedBox2d box = outline.bounds();
  const double reach = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).norm();
  if (reach > kMaxEarthRadiusM) {
    origin.fail(fmt::format("the area reaches {:.0f} km from it; expected at most {} km",
                            reach / 1000, kMaxEarthRadiusM / 1000));
  }
  area.mutable_earth()->set_latitude_deg(place.latitude_deg);
  area.mutable_earth()->set_longitude_deg(place.longitude_deg);
}

Ground without_zones(const Ground& outline, std::vector<Shapes::Polygon> zones,
                     const v1::Area& area) {
  if (zones.empty()) return outline;
  const size_t count = zones.size();
  for (Shapes::Polygon& polygon : outline.polygons()) zones.push_back(std::move(polygon));
  const bool changed = close_seams(zones, area);
  const Ground forbidden{std::span(zones).first(count)};
  if (!changed) return outline.minus(forbidden);
  return Ground(std::span(zones).subspan(count)).minus(forbidden).within(outline);
}

// Nothing, if it fills the box.
Patches unless_whole_box(const Ground& ground, const Eigen::AlignedBox2d& box) {
  Patches patches = ground.patches();
  if (patches.size() > 1 || patches[0].rings_size() > 1) return patches;
  if (Ground(box).minus(ground).empty()) return {};
  return patches;
}

Patches free_ground(const Setting& cause, const Ground& outline, std::vector<Shapes::Polygon> zones,
                    const v1::Area& area) {
  const Ground free = cause.blame([&] { return without_zones(outline, std::move(zones), area); });
  if (free.empty()) {
    cause.fail(
        "all of the area is kept out; expected some ground to be left. If a file has the "
        "boundary as well as the obstacles, pick the obstacles with where");
  }
  return unless_whole_box(free,
                          {to_point(area.lower()).head<2>(), to_point(area.upper()).head<2>()});
}

}  // namespace

v1::Area read_area(const Setting& section) {
  const Setting size = section.key("size");
  const ZoneKeys keys(section);
  const auto [origin, keep_out] = section.keys("origin", "keep_out");
  if (!keys.file.written() && !size.written()) {
    size.refuse("a list of lengths in metres, or else area.file");
  }
  section.require_one_of({size, keys.file});
  keys.refuse_stray_options();

  v1::Area area;
  auto [outline, zones] = size.written() ? read_size(size, area) : read_outline(keys, area);
  if (area.upper_size() == 1) {
    for (const Setting& setting : {origin, keep_out}) {
      if (setting.given()) setting.fail("a line cannot have it; expected an area with 2 or 3 axes");
    }
    return area;
  }
  if (origin.given()) read_origin(origin, outline, area);
  if (!zones.empty()) *area.mutable_fenced() = free_ground(section, outline, zones, area);
  if (keep_out.given()) {
    for (auto& zone : read_keep_outs(keep_out, outline, area)) zones.push_back(std::move(zone));
  }

  *area.mutable_outline() = unless_whole_box(outline, outline.bounds());
  *area.mutable_free() =
      free_ground(keep_out.given() ? keep_out : section, outline, std::move(zones), area);
  return area;
}

Patches read_free_ground(const Setting& keep_outs, v1::Area area) {
  const Patches& fence = area.fenced().empty() ? area.outline() : area.fenced();
  const Ground outline = fence.empty()
                             ? Ground(Eigen::AlignedBox2d(to_point(area.lower()).head<2>(),
                                                          to_point(area.upper()).head<2>()))
                             : Ground(fence);
  std::vector<Shapes::Polygon> zones = read_keep_outs(keep_outs, outline, area);
  // They replace all others, so a slip in their coordinates would lift every restriction.
  if (!keep_outs.items("keep-outs", 0, kMaxKeepOuts).empty() &&
      !keep_outs.blame([&] { return Ground(zones).overlaps(outline); })) {
    keep_outs.fail("none of it is in the area; expected a keep-out that is, or the word none");
  }
  return free_ground(keep_outs, outline, std::move(zones), area);
}

}  // namespace ergoswarm
