#include "ergoswarm/mission/load/geo/projection.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <cpl_conv.h>
#include <fmt/format.h>
#include <ogr_spatialref.h>

#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

Spot no_image() { return Spot::Constant(std::numeric_limits<double>::quiet_NaN()); }

bool is_on_earth(const Spot& lon_lat) {
  return std::isfinite(lon_lat.x()) && std::abs(lon_lat.y()) <= 90;
}

OGRSpatialReference reference_system(const std::string& crs) {
  confine_gdal();
  OGRSpatialReference system;
  // Without the limitations, the text could name a file or an address to read it from.
  if (system.SetFromUserInput(
          crs.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) != OGRERR_NONE ||
      !(system.IsGeographic() || system.IsProjected())) {
    throw BadInput(
        fmt::format("{} is no known coordinate system; expected crs to be a code such as "
                    "EPSG:32633, WKT, a PROJ string, or local for plain metres",
                    shown(crs)));
  }
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

std::shared_ptr<OGRCoordinateTransformation> transformation(const OGRSpatialReference& from,
                                                            const OGRSpatialReference& to) {
  OGRCoordinateTransformation* made = OGRCreateCoordinateTransformation(&from, &to);
  if (made == nullptr) {
    fail_with_gdal_error("its coordinate system has no way to WGS 84; set crs to one that has");
  }
  return {made, OGRCoordinateTransformation::DestroyCT};
}

void transform_spots(OGRCoordinateTransformation* way, std::span<Spot> spots) {
  if (way == nullptr) return;
  std::vector<double> x;
  std::vector<double> y;
  for (const Spot& spot : spots) {
    x.push_back(spot.x());
    y.push_back(spot.y());
  }
  std::vector<int> done(spots.size());
  way->Transform(static_cast<int>(spots.size()), x.data(), y.data(), nullptr, done.data());
  for (size_t i = 0; i < spots.size(); ++i) spots[i] = done[i] ? Spot(x[i], y[i]) : no_image();
  CPLErrorReset();
}

}  // namespace

std::string parse_crs(const std::string& text) {
  if (text == "local") return "";
  const bool is_number = text.find_first_not_of("0123456789") == std::string::npos;
  const OGRSpatialReference system = reference_system(is_number ? "EPSG:" + text : text);
  return crs_text(&system);
}

std::string crs_text(const OGRSpatialReference* system) {
  if (system == nullptr || !(system->IsGeographic() || system->IsProjected())) return "";
  const OGRSpatialReference lon_lat = reference_system(kLonLat);
  const char* const in_any_order[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", nullptr};
  OGRSpatialReference flat(*system);
  flat.DemoteTo2D(nullptr);
  if (flat.IsSame(&lon_lat, in_any_order)) return kLonLat;

  const char* const whole[] = {"FORMAT=WKT2_2019", nullptr};
  char* wkt = nullptr;
  flat.exportToWkt(&wkt, whole);
  std::string text = wkt == nullptr ? "" : wkt;
  CPLFree(wkt);
  return text;
}

std::string crs_name(const std::string& crs) {
  if (crs.empty()) return "plain metres";
  const OGRSpatialReference system = reference_system(crs);
  std::string name = shown(system.GetName() == nullptr ? "unknown" : system.GetName());
  if (name == "unknown") name = "an unnamed coordinate system";
  const char* authority = system.GetAuthorityName(nullptr);
  const char* code = system.GetAuthorityCode(nullptr);
  if (authority == nullptr || code == nullptr) return name;
  return fmt::format("{} ({}:{})", name, shown(authority), shown(code));
}

bool is_geographic(const std::string& crs) {
  return crs == kLonLat || (!crs.empty() && reference_system(crs).IsGeographic());
}

void to_lon_lat(const std::string& crs, std::span<Spot> spots) {
  if (crs != kLonLat) {
    transform_spots(transformation(reference_system(crs), reference_system(kLonLat)).get(), spots);
  }
  if (!std::ranges::all_of(spots, is_on_earth)) {
    throw BadInput(fmt::format("a point has no place on the Earth in {}; set crs to the right one",
                               crs_name(crs)));
  }
}

Projection::Projection(const std::string& crs, const v1::Area& area) {
  if (crs.empty()) return;
  if (!area.has_earth()) {
    throw BadInput(fmt::format(
        "it is in {}, but the area has no place on the Earth; give the area an origin: {{lat, "
        "lon}}, or set crs: local if the file's numbers are the mission's metres",
        crs_name(crs)));
  }
  earth_ = area.earth();
  if (crs == kLonLat) return;
  const OGRSpatialReference system = reference_system(crs);
  const OGRSpatialReference lon_lat = reference_system(kLonLat);
  to_lon_lat_ = transformation(system, lon_lat);
  from_lon_lat_ = transformation(lon_lat, system);
}

void Projection::to_local(std::span<Spot> spots) const {
  if (!earth_) return;
  transform_spots(to_lon_lat_.get(), spots);
  for (Spot& spot : spots) {
    spot = is_on_earth(spot) ? ergoswarm::to_local(*earth_, {spot.y(), spot.x()}) : no_image();
  }
}

void Projection::from_local(std::span<Spot> spots) const {
  if (!earth_) return;
  for (Spot& spot : spots) {
    const LatLon place = to_earth(*earth_, spot);
    spot = {place.longitude_deg, place.latitude_deg};
  }
  transform_spots(from_lon_lat_.get(), spots);
}

}  // namespace ergoswarm
