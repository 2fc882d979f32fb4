#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"

namespace ergoswarm {
namespace {

Spot read_place(const Setting& setting, const v1::Area& area) {
  const LatLon place = read_lat_lon(setting);
  if (!area.has_earth()) {
    setting.refuse(
        "a list of coordinates in metres; lat and lon need an area on the Earth, from area.file or "
        "area.origin");
  }
  return to_local(area.earth(), place);
}

// Degrees in a list would pass for metres, and land near the area's corner.
void refuse_degrees(const Setting& setting, const Spot& spot, const v1::Area& area) {
  const auto is_fine = [](double number) { return std::abs(std::remainder(number, 0.01)) > 1e-9; };
  if (!area.has_earth() || !is_fine(spot.x()) || !is_fine(spot.y())) return;
  // In a very large area, the numbers of many a point in metres are also degrees within it.
  constexpr double kLargestCheckedM = 50'000;
  if (area.upper(0) - area.lower(0) > kLargestCheckedM) return;
  for (const LatLon& place : {LatLon{spot.x(), spot.y()}, LatLon{spot.y(), spot.x()}}) {
    if (std::abs(place.latitude_deg) > 90 || std::abs(place.longitude_deg) > 180) continue;
    const Spot meant = to_local(area.earth(), place);
    if (meant.x() >= area.lower(0) && meant.x() <= area.upper(0) && meant.y() >= area.lower(1) &&
        meant.y() <= area.upper(1)) {
      setting.refuse(fmt::format("metres in a list; for degrees, write {{lat: {}, lon: {}}}",
                                 place.latitude_deg, place.longitude_deg));
    }
  }
}

Spot read_spot(const Setting& setting, const v1::Area& area) {
  if (setting.is_map()) {
    std::ignore = setting.keys("lat", "lon");
    return read_place(setting, area);
  }
  const std::vector<double> point = setting.point(2);
  Spot spot(point[0], point[1]);
  refuse_degrees(setting, spot, area);
  return spot;
}

bool is_flat(const v1::Region::Polygon& polygon) {
  Spot along = Spot::Zero();
  for (int corner = 1; corner < polygon.x_size(); ++corner) {
    const Spot out(polygon.x(corner) - polygon.x(0), polygon.y(corner) - polygon.y(0));
    if (cross(along, out) != 0) return false;
    if (along.isZero(0)) along = out;
  }
  return true;
}

}  // namespace

LatLon read_lat_lon(const Setting& setting) {
  const Setting lat = setting.key("lat");
  const Setting lon = setting.key("lon");
  if (!lat.written() || !lon.written()) setting.refuse_other_keys();
  return {lat.number({"latitude in degrees", -90, 90}),
          lon.number({"longitude in degrees", -180, 360})};
}

std::vector<double> read_position(const Setting& setting, const v1::Area& area) {
  if (area.upper_size() == 2) {
    const Spot spot = read_spot(setting, area);
    return {spot.x(), spot.y()};
  }
  if (!setting.is_map()) return setting.point(area.upper_size());
  const auto [lat, lon, z] = setting.keys("lat", "lon", "z");
  const Spot spot = read_place(setting, area);
  return {spot.x(), spot.y(), z.number(kCoordinate)};
}

v1::Region read_region(const Setting& circle, const Setting& polygon, const v1::Area& area) {
  v1::Region region;
  if (circle.written()) {
    const auto [center, radius] = circle.keys("center", "radius");
    const Spot middle = read_spot(center, area);
    region.mutable_circle()->set_x(middle.x());
    region.mutable_circle()->set_y(middle.y());
    region.mutable_circle()->set_radius_m(radius.number(kLength));
    return region;
  }
  for (const Setting& corner : polygon.items("corners", 3, kMaxCorners)) {
    const Spot spot = read_spot(corner, area);
    region.mutable_polygon()->add_x(spot.x());
    region.mutable_polygon()->add_y(spot.y());
  }
  if (is_flat(region.polygon())) polygon.refuse("corners that enclose some ground");
  return region;
}

}  // namespace ergoswarm
