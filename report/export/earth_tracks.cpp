#include "ergoswarm/report/export/earth_tracks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/html/markup.h"
#include "ergoswarm/report/tidy_time.h"

namespace ergoswarm {
namespace {

using Life = ThinnedPaths::Life;

struct Waypoint {
  double longitude_deg = 0;
  double latitude_deg = 0;
  double height_m = 0;
};

// A life's path, in as many parts as the 180th meridian cuts it into.
struct EarthPath {
  std::vector<std::vector<Waypoint>> parts;
  int decimals = 0;

  [[nodiscard]] bool is_point() const { return parts.front().size() == 1; }

  void extend(const Waypoint& to) {
    if (parts.empty()) {
      parts.push_back({to});
      return;
    }
    const Waypoint from = parts.back().back();
    if (std::abs(to.longitude_deg - from.longitude_deg) > 180) {
      const double edge = std::copysign(180, from.longitude_deg);
      const double span = to.longitude_deg + 2 * edge - from.longitude_deg;
      const double share = span == 0 ? 0 : (edge - from.longitude_deg) / span;
      Waypoint cut{edge, std::lerp(from.latitude_deg, to.latitude_deg, share),
                   std::lerp(from.height_m, to.height_m, share)};
      parts.back().push_back(cut);
      cut.longitude_deg = -edge;
      parts.push_back({cut});
    }
    parts.back().push_back(to);
  }
};

EarthPath on_earth(const v1::Mission& mission, const std::vector<Point>& corners,
                   double altitude_m) {
  constexpr double kMetresPerDegree = 111'700;
  const double tolerance_m = track_tolerance_m(mission);
  EarthPath path{.decimals = static_cast<int>(std::log10(kMetresPerDegree / tolerance_m)) + 3};
  const auto reach = [&](const Point& point) {
    const LatLon place = to_earth(mission.area().earth(), point.head<2>());
    path.extend({place.longitude_deg, place.latitude_deg, point.z() + altitude_m});
  };
  reach(corners.front());
  for (size_t i = 1; i < corners.size(); ++i) {
    // Viewers join waypoints straight in degrees, which bends away from the way over a long one.
    const Point along = corners[i] - corners[i - 1];
    const int pieces = static_cast<int>(std::clamp(std::ceil(along.norm() / 200), 1.0, 1000.0));
    for (int left = pieces - 1; left >= 0; --left) reach(corners[i] - along * left / pieces);
  }
  return path;
}

// GeoJSON's third number is the height above the ellipsoid, which a mission does not know.
std::string geojson_geometry(const EarthPath& path) {
  std::string lists;
  for (const std::vector<Waypoint>& part : path.parts) {
    if (!lists.empty()) lists += "],[";
    for (const Waypoint& point : part) {
      fmt::format_to(std::back_inserter(lists), "[{:.{}f},{:.{}f}],", point.longitude_deg,
                     path.decimals, point.latitude_deg, path.decimals);
    }
    lists.pop_back();
  }
  if (path.is_point()) return fmt::format(R"({{"type":"Point","coordinates":{}}})", lists);
  if (path.parts.size() == 1) {
    return fmt::format(R"({{"type":"LineString","coordinates":[{}]}})", lists);
  }
  return fmt::format(R"({{"type":"MultiLineString","coordinates":[[{}]]}})", lists);
}

std::string geojson_feature(const nlohmann::ordered_json& properties, const EarthPath& path) {
  return fmt::format(R"({{"type":"Feature","properties":{},"geometry":{}}})", properties.dump(),
                     geojson_geometry(path));
}

std::string geojson_feature(const v1::Member& member, const Life& life, const EarthPath& path) {
  nlohmann::ordered_json properties = {{"name", member.name()},
                                       {"group", member.group()},
                                       {"life", life.number},
                                       {"start_s", tidy_s(life.start_s)},
                                       {"end_s", tidy_s(life.end_s)}};
  if (member.has_altitude_m()) properties["altitude_m"] = member.altitude_m();
  return geojson_feature(properties, path);
}

std::string kml_geometry(const EarthPath& path, bool has_height) {
  std::string shapes;
  for (const std::vector<Waypoint>& part : path.parts) {
    std::string list;
    for (const Waypoint& point : part) {
      fmt::format_to(std::back_inserter(list), "{:.{}f},{:.{}f}", point.longitude_deg,
                     path.decimals, point.latitude_deg, path.decimals);
      if (has_height) list += fmt::format(",{:.{}f}", point.height_m, path.decimals - 5);
      list += ' ';
    }
    list.pop_back();
    const std::string_view lie = has_height        ? "<altitudeMode>relativeToGround</altitudeMode>"
                                 : path.is_point() ? ""
                                                   : "<tessellate>1</tessellate>";
    shapes += fmt::format("<{0}>{1}<coordinates>{2}</coordinates></{0}>",
                          path.is_point() ? "Point" : "LineString", lie, list);
  }
  return path.parts.size() == 1 ? shapes : "<MultiGeometry>" + shapes + "</MultiGeometry>";
}

std::string kml_placemark(const v1::Member& member, const Life& life, std::string_view geometry) {
  // Those of the report's page, as opacity, blue, green and red.
  constexpr std::array kColours = {"ff009fe6", "ffffffff", "ffc08fe5",
                                   "ff42e4f0", "ff2d64f0", "ffffd38f"};
  const auto datum = [](std::string_view name, const auto& value) {
    return fmt::format(R"(<Data name="{}"><value>{}</value></Data>)", name, value);
  };
  return fmt::format(
      "<Placemark><name>{}</name>"
      "<Style><LineStyle><color>{}</color><width>2</width></LineStyle></Style>"
      "<ExtendedData>{}{}{}</ExtendedData>{}</Placemark>\n",
      markup_text(member.name()), kColours[life.agent % kColours.size()],
      datum("life", life.number), datum("start_s", tidy_s(life.start_s)),
      datum("end_s", tidy_s(life.end_s)), geometry);
}

}  // namespace

double track_tolerance_m(const v1::Mission& mission) {
  return std::clamp(1e-4 * area_box(mission).size().maxCoeff(), 1e-4, 1.0);
}

void write_earth_tracks(const v1::Mission& mission, const std::vector<Life>& lives,
                        const std::filesystem::path& geojson, const std::filesystem::path& kml) {
  AtomicFile features(geojson);
  AtomicFile placemarks(kml);
  features.write(R"({"type":"FeatureCollection","features":[)");
  placemarks.write(fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{}</name>
)",
                               markup_text(mission.name())));
  for (const Life& life : lives) {
    const v1::Member& member = mission.agents(static_cast<int>(life.agent));
    const EarthPath path = on_earth(mission, life.corners, member.altitude_m());
    const bool has_height = member.has_altitude_m() || mission.area().upper_size() == 3;
    features.write(&life == lives.data() ? "\n" : ",\n");
    features.write(geojson_feature(member, life, path));
    placemarks.write(kml_placemark(member, life, kml_geometry(path, has_height)));
  }
  for (int i = 0; i < mission.stations_size(); ++i) {
    const v1::Station& station = mission.stations(i);
    std::vector<Point> lap = to_points(station.route(), mission.area().upper_size());
    if (lap.size() > 1) lap.push_back(lap.front());
    const EarthPath path = on_earth(mission, lap, 0);
    const std::string name = fmt::format("Station {}", i + 1);
    features.write(lives.empty() && i == 0 ? "\n" : ",\n");
    features.write(
        geojson_feature({{"name", name}, {"station", i + 1}, {"slots", station.slots()}}, path));
    placemarks.write(fmt::format("<Placemark><name>{}</name>{}</Placemark>\n", name,
                                 kml_geometry(path, mission.area().upper_size() == 3)));
  }
  features.write("\n]}\n");
  placemarks.write("</Document></kml>\n");
  features.commit();
  placemarks.commit();
}

}  // namespace ergoswarm
