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

/// The unit vector to the north there. Away from the projection's centre it is not quite along y.
[[nodiscard]] Spot north_at(const v1::Georeference& earth, const LatLon& place);

/// The longitude is from −180 to 180.
[[nodiscard]] LatLon to_earth(const v1::Georeference& earth, const Spot& spot);

}  // namespace ergoswarm
