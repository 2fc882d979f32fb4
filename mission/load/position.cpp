#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/earth.h"

namespace ergoswarm {

std::vector<double> read_position(const Setting& setting, const v1::Area& area) {
  if (!setting.is_map()) return setting.point(area.upper_size());
  const auto [lat, lon] = setting.keys("lat", "lon");
  if (!area.has_earth() || area.upper_size() != 2) {
    setting.refuse("a list of coordinates in metres; lat and lon need a flat area on the Earth");
  }
  const Spot spot = to_local(area.earth(), {lat.number({"latitude in degrees", -90, 90}),
                                            lon.number({"longitude in degrees", -180, 360})});
  return {spot.x(), spot.y()};
}

}  // namespace ergoswarm
