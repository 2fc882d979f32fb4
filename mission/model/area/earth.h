#pragma once

#include <cmath>

#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// On WGS 84.
struct LatLon {
  double latitude_deg = 0;
  double longitude_deg = 0;

  /// False for a latitude past a pole, a longitude of more than a turn, or what is no number.
  [[nodiscard]] bool is_valid() const {
    return std::abs(latitude_deg) <= 90 && std::abs(longitude_deg) <= 360;
  }
};

[[nodiscard]] Spot to_local(const v1::Georeference& earth, const LatLon& place);

/// The unit vector to the north there. Away from the projection's centre it is not quite along y.
[[nodiscard]] Spot north_at(const v1::Georeference& earth, const LatLon& place);

/// The longitude is from −180 to 180.
[[nodiscard]] LatLon to_earth(const v1::Georeference& earth, const Spot& spot);

}  // namespace ergoswarm
