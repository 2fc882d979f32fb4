#include "ergoswarm/mission/load/geo/formats/fence_files.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include <cpl_string.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/geo/circle.h"
#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

void add_zone(const char* kind, Ring ring, FeatureFile& file) {
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  if (ring.size() < 3) {
    throw BadInput(fmt::format("a polygon has {} corners; expected at least 3", ring.size()));
  }
  file.features.push_back(
      {.properties = {{kKindProperty, kind}, {"id", std::to_string(file.features.size())}},
       .polygons = {{std::move(ring)}}});
}

void add_round_zone(bool inclusion, const Spot& lon_lat, double radius, FeatureFile& file) {
  if (!(radius >= kLength.least && radius <= kMaxEarthRadiusM) || std::abs(lon_lat.y()) > 90) {
    throw BadInput(fmt::format(
        "a circle has a radius of {} m at latitude {}; expected up to {} km, from -90 to 90",
        radius, lon_lat.y(), kMaxEarthRadiusM / 1000));
  }
  v1::Georeference about_centre;
  about_centre.set_latitude_deg(lon_lat.y());
  about_centre.set_longitude_deg(lon_lat.x());
  Ring ring = circle_ring({0, 0}, radius, inclusion ? CircleFit::kInside : CircleFit::kAround);
  for (Spot& corner : ring) {
    const LatLon place = to_earth(about_centre, corner);
    corner = {place.longitude_deg, place.latitude_deg};
  }
  add_zone(inclusion ? kInclusion : kExclusion, std::move(ring), file);
}

Spot plan_corner(const nlohmann::json& lat_lon) {
  return {lat_lon.at(1).get<double>(), lat_lon.at(0).get<double>()};
}

Ring plan_ring(const nlohmann::json& corners) {
  Ring ring;
  for (const nlohmann::json& corner : corners) ring.push_back(plan_corner(corner));
  return ring;
}

void add_plan_zones(const nlohmann::json& plan, FeatureFile& file) {
  const auto member = [](const nlohmann::json& object, const char* name) {
    return object.contains(name) ? object[name] : nlohmann::json();
  };
  const nlohmann::json fence = member(plan, "geoFence");
  // The first version of the format has one polygon and no other zones.
  if (const nlohmann::json only = member(fence, "polygon"); !only.empty()) {
    add_zone(kInclusion, plan_ring(only), file);
  }
  for (const nlohmann::json& zone : member(fence, "polygons")) {
    add_zone(zone.at("inclusion").get<bool>() ? kInclusion : kExclusion,
             plan_ring(zone.at("polygon")), file);
  }
  for (const nlohmann::json& zone : member(fence, "circles")) {
    const nlohmann::json& circle = zone.at("circle");
    add_round_zone(zone.at("inclusion").get<bool>(), plan_corner(circle.at("center")),
                   circle.at("radius").get<double>(), file);
  }
  for (const nlohmann::json& item : member(member(plan, "mission"), "items")) {
    // A structure scan has a polygon too, but flies around it.
    if (member(item, "complexItemType") == "survey") {
      add_zone(kSurvey, plan_ring(item.at("polygon")), file);
    }
  }
}

struct NumberRow {
  int line = 0;
  std::vector<double> numbers;
};

// A comma is a decimal one where something else parts the numbers.
std::optional<std::vector<double>> row_of_numbers(const std::string& line, size_t count) {
  for (const char* separators : {" \t;", " \t;,"}) {
    const CPLStringList words(CSLTokenizeString2(line.c_str(), separators, CSLT_HONOURSTRINGS));
    std::vector<double> numbers;
    for (int i = 0; i < words.size(); ++i) {
      std::string word = words[i];
      if (word.find('.') == std::string::npos) std::ranges::replace(word, ',', '.');
      // Unused parameters may be NaN.
      const auto number = case_folded(word) == "nan" ? std::nan("") : finite_number(word);
      if (number) numbers.push_back(*number);
    }
    if (numbers.size() == count && std::cmp_equal(words.size(), count)) return numbers;
  }
  return std::nullopt;
}

// Skips blank lines, comments, and titles without digits above the first row.
std::vector<NumberRow> number_rows(std::string_view text, size_t count, std::string_view expected) {
  std::vector<NumberRow> rows;
  for (int line = 1; !text.empty(); ++line) {
    const std::string_view whole = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(text.size(), whole.size() + 1));
    const std::string content(whole.substr(0, whole.find('#')));
    if (content.find_first_not_of(" \t;,\x1A") == std::string::npos) continue;
    if (auto numbers = row_of_numbers(content, count)) {
      rows.push_back({line, std::move(*numbers)});
    } else if (!rows.empty() || content.find_first_of("0123456789") != std::string::npos) {
      throw BadInput(fmt::format("line {} is {}; expected {}", line, shown(whole), expected));
    }
  }
  return rows;
}

}  // namespace

FeatureFile read_qgc_plan(const nlohmann::json& plan) {
  FeatureFile file{.format = "QGroundControl plan", .crs = kLonLat, .has_kinds = true};
  try {
    add_plan_zones(plan, file);
  } catch (const nlohmann::json::exception& error) {
    throw BadInput(fmt::format("a fence or a survey is not as QGroundControl saves it ({})",
                               std::strchr(error.what(), ']') + 2));
  }
  if (file.features.empty()) {
    throw BadInput(
        "the plan has no area: no fence and no survey; draw one in QGroundControl, or give "
        "area.size and area.origin");
  }
  return file;
}

FeatureFile read_waypoint_fence(std::string_view text) {
  // MAVLink's MAV_CMD_NAV_FENCE_* commands, and the columns that they use.
  enum { kInsideCorner = 5001, kOutsideCorner, kInsideCircle, kOutsideCircle };
  enum { kCommand = 3, kCountOrRadius = 4, kLatitude = 8, kLongitude = 9, kColumns = 12 };
  text.remove_prefix(std::min(text.size(), text.find_first_of("\r\n", text.find("QGC"))));
  const std::vector<NumberRow> rows = number_rows(text, kColumns, "a waypoint of 12 numbers");
  const auto place = [&](size_t row) {
    return Spot(rows[row].numbers[kLongitude], rows[row].numbers[kLatitude]);
  };

  FeatureFile file{.format = "QGC WPL fence", .crs = kLonLat, .has_kinds = true};
  for (size_t first = 0, end = 1; first < rows.size(); first = end++) {
    const double command = rows[first].numbers[kCommand];
    const double size = rows[first].numbers[kCountOrRadius];
    if (command == double{kInsideCircle} || command == double{kOutsideCircle}) {
      add_round_zone(command == double{kInsideCircle}, place(first), size, file);
    } else if (command == double{kInsideCorner} || command == double{kOutsideCorner}) {
      Ring ring{place(first)};
      while (static_cast<double>(ring.size()) < size && end < rows.size() &&
             rows[end].numbers[kCommand] == command && rows[end].numbers[kCountOrRadius] == size) {
        ring.push_back(place(end++));
      }
      if (static_cast<double>(ring.size()) != size) {
        throw BadInput(fmt::format("the polygon at line {} has {} corners; expected its stated {}",
                                   rows[first].line, ring.size(), size));
      }
      add_zone(command == double{kInsideCorner} ? kInclusion : kExclusion, std::move(ring), file);
    }
  }
  if (file.features.empty()) {
    throw BadInput(
        "it has no area, only waypoints; expected fence items (commands 5001 to 5004), or else "
        "area.size and area.origin");
  }
  return file;
}

FeatureFile read_corner_list(std::string_view text, std::string_view extension) {
  Ring ring;
  for (const NumberRow& row : number_rows(text, 2, "a latitude and a longitude")) {
    ring.emplace_back(row.numbers[1], row.numbers[0]);
  }
  if (ring.size() < 3) {
    throw BadInput(
        fmt::format("it has no area, only {} corners; expected at least 3", ring.size()));
  }
  // Both programs repeat the first corner at the end, which tells their files apart.
  const bool is_fence = ring.back() == ring[1] || (ring.back() != ring[0] && extension == ".fen");
  if (!is_fence && ring.back() != ring[0] && extension != ".poly") {
    throw BadInput(
        "its first line may be a corner or a return point; name it .poly for the one, or .fen for "
        "the other");
  }
  FeatureFile file{.format = is_fence ? "ArduPilot fence" : "Mission Planner polygon",
                   .crs = kLonLat,
                   .has_kinds = is_fence};
  if (is_fence) {
    ring.erase(ring.begin());
    file.notes.emplace_back("its first point is the return point, and no corner");
  }
  add_zone(kInclusion, std::move(ring), file);
  return file;
}

}  // namespace ergoswarm
