#pragma once

#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// On WGS 84.
struct LatLon {
  double latitude_deg = 0;
  double longitude_deg = 0;
};

[[nodiscard]] Spot to_local(const v1::Georeference& earth, const LatLon& place);

/// The longitude is from −180 to 180.
[[nodiscard]] LatLon to_earth(const v1::Georeference& earth, const Spot& spot);

}  // namespace ergoswarm
