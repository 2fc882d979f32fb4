#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

class OGRCoordinateTransformation;
class OGRSpatialReference;

// A coordinate system is text: an authority's code, WKT or a PROJ string. Empty text stands for
// plain metres. Whatever the system says, x is the longitude or the easting, as it is in files.
namespace ergoswarm {

inline constexpr const char* kLonLat = "EPSG:4326";

/// What a user wrote for `crs`: one of the above, a bare EPSG number, or `local` for plain metres.
/// Throws BadInput if it is none of them.
[[nodiscard]] std::string parse_crs(const std::string& text);

/// Empty for none, and for one that has no place on the Earth.
[[nodiscard]] std::string crs_text(const OGRSpatialReference* system);

/// For people: "WGS 84 / UTM zone 33N (EPSG:32633)", or "plain metres".
[[nodiscard]] std::string crs_name(const std::string& crs);

/// Whether its coordinates are angles.
[[nodiscard]] bool is_geographic(const std::string& crs);

/// To longitude and latitude on WGS 84, in place. Throws BadInput if a point has neither.
void to_lon_lat(const std::string& crs, std::span<Spot> spots);

/// Between a coordinate system and a mission's metres. Plain metres are the mission's own. Points
/// change in place, and one that has no image becomes NaN.
class Projection {
 public:
  /// Throws BadInput if the system is on the Earth and the area is not.
  Projection(const std::string& crs, const v1::Area& area);

  void to_local(std::span<Spot> spots) const;
  void from_local(std::span<Spot> spots) const;

 private:
  std::optional<v1::Georeference> earth_;
  // Null if the system is WGS 84 already.
  std::shared_ptr<OGRCoordinateTransformation> to_lon_lat_;
  std::shared_ptr<OGRCoordinateTransformation> from_lon_lat_;
};

}  // namespace ergoswarm
