#include "ergoswarm/mission/load/geo/area/frame.h"

#include <algorithm>

#include <Eigen/Geometry>
#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

std::vector<LatLon> outer_corners(const Shapes& shapes) {
  std::vector<Spot> spots;
  for (const Shapes::Polygon& polygon : shapes.polygons) {
    spots.insert(spots.end(), polygon.rings.front().begin(), polygon.rings.front().end());
  }
  to_lon_lat(shapes.crs, spots);
  std::vector<LatLon> corners;
  corners.reserve(spots.size());
  for (const Spot& spot : spots) corners.push_back({spot.y(), spot.x()});
  return corners;
}

}  // namespace

// Working in metres from the start, it never has to average longitudes, which wrap.
v1::Georeference frame_around(const Shapes& shapes) {
  const std::vector<LatLon> corners = outer_corners(shapes);
  v1::Georeference earth;
  LatLon middle = corners.front();
  Eigen::AlignedBox2d box;
  double reach = 0;
  constexpr int kRounds = 4;
  for (int round = 0; round < kRounds; ++round) {
    earth.set_latitude_deg(middle.latitude_deg);
    earth.set_longitude_deg(middle.longitude_deg);
    box.setEmpty();
    reach = 0;
    for (const LatLon& corner : corners) {
      const Spot spot = to_local(earth, corner);
      box.extend(spot);
      reach = std::max(reach, spot.norm());
    }
    middle = to_earth(earth, box.center());
  }
  if (reach > kMaxEarthRadiusM) {
    throw BadInput(fmt::format(
        "it reaches {:.0f} km from its middle; expected at most {} km. Pick a part with where, or "
        "set crs: local if its numbers are plain metres",
        reach / 1000, kMaxEarthRadiusM / 1000));
  }
  earth.set_x(-box.min().x());
  earth.set_y(-box.min().y());
  return earth;
}

}  // namespace ergoswarm
