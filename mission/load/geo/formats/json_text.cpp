#include "ergoswarm/mission/load/geo/formats/json_text.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <set>
#include <string_view>
#include <utility>

#include <cpl_string.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

// How many lists lie around a position in each kind of geometry.
constexpr auto kGeometryDepths = std::to_array<std::pair<std::string_view, int>>({
    {"Point", 0},
    {"MultiPoint", 1},
    {"LineString", 1},
    {"MultiLineString", 2},
    {"Polygon", 2},
    {"MultiPolygon", 3},
});

bool has_positions_at(const nlohmann::json& list, int depth) {
  if (!list.is_array()) return false;
  if (depth == 0) return list.size() >= 2 && list[0].is_number() && list[1].is_number();
  return std::ranges::all_of(list,
                             [&](const auto& item) { return has_positions_at(item, depth - 1); });
}

std::string text_at(const nlohmann::json& json, const char* pointer) {
  const nlohmann::json::json_pointer path(pointer);
  if (!json.contains(path)) return "";
  return json[path].is_string() ? json[path].get<std::string>() : json[path].dump();
}

// Python writes NaN for a property that is missing, though JSON has no such word.
void replace_nan_with_null(std::string& text) {
  if (text.find("NaN") == std::string::npos) return;
  std::string mended;
  bool in_string = false;
  for (size_t at = 0; at < text.size(); ++at) {
    if (!in_string && text.compare(at, 3, "NaN") == 0) {
      mended += "null";
      at += 2;
      continue;
    }
    mended += text[at];
    if (text[at] == '"') in_string = !in_string;
    if (text[at] == '\\' && at + 1 < text.size()) mended += text[++at];
  }
  text = std::move(mended);
}

// Old files may have one on the collection, on a feature or on a geometry.
void take_crs_members(nlohmann::json& json, std::set<nlohmann::json>& members) {
  if (json.is_array()) {
    for (nlohmann::json& item : json) take_crs_members(item, members);
  }
  if (!json.is_object()) return;
  if (json.contains("crs") && !json["crs"].is_null()) members.insert(json["crs"]);
  json.erase("crs");
  for (const char* part : {"features", "geometry", "geometries"}) {
    if (json.contains(part)) take_crs_members(json[part], members);
  }
}

std::string crs_named_by(const nlohmann::json& member) {
  for (const char* place : {"/properties/name", "/properties/code", "/properties/urn"}) {
    if (const std::string name = text_at(member, place); !name.empty()) return parse_crs(name);
  }
  if (member.is_primitive()) return parse_crs(text_at(member, ""));
  throw BadInput(
      "its crs member names no coordinate system, and links are not followed; set crs, such as "
      "EPSG:4326");
}

}  // namespace

nlohmann::json parse_json_file(std::string text) {
  if (!CPLIsUTF8(text.data(), static_cast<int>(text.size()))) {
    char* recoded = CPLRecode(text.c_str(), CPL_ENC_ISO8859_1, CPL_ENC_UTF8);
    text = recoded;
    CPLFree(recoded);
  }
  replace_nan_with_null(text);
  // Copying and writing a value both recurse.
  const auto limit_depth = [](int depth, nlohmann::json::parse_event_t, nlohmann::json&) {
    if (std::cmp_less_equal(depth, kMaxNesting)) return true;
    throw BadInput(fmt::format("nested too deeply; expected at most {} levels", kMaxNesting));
  };
  try {
    return nlohmann::json::parse(text, limit_depth, true, true);
  } catch (const nlohmann::json::exception& error) {
    const std::string_view reason = std::strchr(error.what(), ']') + 2;
    throw BadInput(fmt::format("it is not JSON: {}",
                               clipped(reason.substr(0, reason.find("; last read")), 200)));
  }
}

std::string take_geojson_crs(nlohmann::json& geojson, const std::optional<std::string>& chosen) {
  std::set<nlohmann::json> members;
  take_crs_members(geojson, members);
  if (chosen) return *chosen;
  if (members.size() > 1) throw BadInput("it has several crs members; set crs to the right one");
  return members.empty() ? kLonLat : crs_named_by(*members.begin());
}

void check_geojson(const nlohmann::json& geojson) {
  const std::string type = geojson.is_object() ? text_at(geojson, "/type") : "";
  const char* parts = type == "FeatureCollection" ? "features" : "geometries";
  if (type == "Feature" && geojson.contains("geometry")) {
    if (!geojson["geometry"].is_null()) check_geojson(geojson["geometry"]);
    return;
  }
  if (type.ends_with("Collection") && geojson.contains(parts)) {
    for (const nlohmann::json& part : geojson[parts]) check_geojson(part);
    return;
  }
  for (const auto& [name, depth] : kGeometryDepths) {
    if (type != name) continue;
    const auto found = geojson.find("coordinates");
    if (found != geojson.end() && (found->empty() || has_positions_at(*found, depth))) return;
    throw BadInput(
        fmt::format("a {} has the coordinates {}; expected numbers, as in {}lon, lat]...", type,
                    shown(text_at(geojson, "/coordinates")), std::string(depth + 1, '[')));
  }
  throw BadInput(fmt::format(
      "it is not GeoJSON: {} has {}; expected a FeatureCollection with features, a Feature with a "
      "geometry, or a geometry such as Polygon",
      shown(geojson.dump()), type.empty() ? "no type" : "the type " + shown(type)));
}

}  // namespace ergoswarm
