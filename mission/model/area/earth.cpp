#include "ergoswarm/mission/model/area/earth.h"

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

Spot north_at(const v1::Georeference& earth, const LatLon& place) {
  // Towards the equator, so as not to pass a pole.
  const double stride_deg = place.latitude_deg > 0 ? -1e-5 : 1e-5;
  const Spot beside = to_local(earth, {place.latitude_deg + stride_deg, place.longitude_deg});
  return ((beside - to_local(earth, place)) / stride_deg).normalized();
}

LatLon to_earth(const v1::Georeference& earth, const Spot& spot) {
  LatLon place;
  earth_projection().Reverse(earth.latitude_deg(), earth.longitude_deg(), spot.x() - earth.x(),
                             spot.y() - earth.y(), place.latitude_deg, place.longitude_deg);
  return place;
}

}  // namespace ergoswarm
