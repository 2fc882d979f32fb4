#include "ergoswarm/mission/model/earth.h"

#include <GeographicLib/AzimuthalEquidistant.hpp>

namespace ergoswarm {
namespace {

const GeographicLib::AzimuthalEquidistant& earth_projection() {
  static const GeographicLib::AzimuthalEquidistant wgs84;
  return wgs84;
}

}  // namespace

Spot to_local(const v1::Georeference& earth, const LatLon& place) {
  Spot offset;
  earth_projection().Forward(earth.latitude_deg(), earth.longitude_deg(), place.latitude_deg,
                             place.longitude_deg, offset.x(), offset.y());
  return offset + Spot(earth.x(), earth.y());
}

LatLon to_earth(const v1::Georeference& earth, const Spot& spot) {
  LatLon place;
  earth_projection().Reverse(earth.latitude_deg(), earth.longitude_deg(), spot.x() - earth.x(),
                             spot.y() - earth.y(), place.latitude_deg, place.longitude_deg);
  return place;
}

}  // namespace ergoswarm
