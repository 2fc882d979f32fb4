#include "ergoswarm/mission/load/geo/shapes.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/geo/formats/fence_files.h"
#include "ergoswarm/mission/load/geo/formats/gis_files.h"
#include "ergoswarm/mission/load/geo/formats/json_text.h"
#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

FeatureFile read_any_vector_format(const std::filesystem::path& file, const ShapeOptions& options) {
  using namespace std::string_view_literals;
  std::string start(16, ' ');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  if (start.starts_with("PK")) return read_zip_archive(file);
  if (start.starts_with("SQLite format 3")) return read_geopackage(file);
  if (start.starts_with("\0\0\x27\x0A"sv)) return read_shapefile(file);

  std::string text = to_utf8(read_bytes(file, kMaxVectorFileBytes));
  // Some editors and old copying tools leave these at the end.
  text.erase(text.find_last_not_of(" \t\r\n\x1A\0"sv) + 1);
  if (text.empty()) throw BadInput("the file is empty; expected shapes");
  const std::string_view content = std::string_view(text).substr(text.find_first_not_of(" \t\r\n"));
  if (content.starts_with('<')) return read_kml_or_gpx(std::move(text));
  if (content.starts_with("QGC WPL")) return read_waypoint_fence(text);
  if (content.starts_with('{')) {
    nlohmann::json json = parse_json_file(std::move(text));
    if (json.contains("geoFence") || json.contains("mission")) return read_qgc_plan(json);
    const std::string crs = take_geojson_crs(json, options.crs);
    check_geojson(json);
    return read_geojson(json.dump(), crs);
  }
  const std::string extension = case_folded(file.extension().string());
  if (extension == ".fen" || extension == ".poly" || extension == ".txt") {
    return read_corner_list(text, extension);
  }
  throw BadInput(
      "its contents are in no known format; expected GeoJSON, KML, KMZ, GPX, a Shapefile's .shp, "
      "a GeoPackage, a .plan, a QGC WPL fence, a .fen or a .poly");
}

// The point that is least like a longitude and a latitude, if any is unlike them.
std::optional<Spot> beyond_degrees(Shapes& shapes) {
  std::optional<Spot> worst;
  double most = 1;
  for_each_run(shapes, [&](std::span<Spot> spots) {
    for (const Spot& spot : spots) {
      if (!spot.allFinite()) throw BadInput("a coordinate is not a finite number");
      const double excess = std::max(std::abs(spot.x()) / 360, std::abs(spot.y()) / 90);
      if (excess > most) worst = spot;
      most = std::max(most, excess);
    }
  });
  return worst;
}

void settle_crs(const std::optional<std::string>& crs, Shapes& shapes) {
  const std::optional<Spot> beyond = beyond_degrees(shapes);
  shapes.crs = crs.value_or("");
  if (!crs && !beyond && !(shapes.polygons.empty() && shapes.points.empty())) {
    throw BadInput(
        "it names no coordinate system, and its numbers could be degrees or metres; set crs: "
        "EPSG:4326 for longitude and latitude, or crs: local for plain metres");
  }
  if (!crs) shapes.notes.emplace_back("it names no coordinate system; crs would give it one");
  if (!beyond || !is_geographic(shapes.crs)) return;
  if (std::abs(beyond->x()) <= 90 && std::abs(beyond->y()) <= 180) {
    throw BadInput(fmt::format(
        "a point has latitude {} and longitude {}, which look swapped; set swap_axes: true if "
        "they are, or crs: local if they are plain metres",
        beyond->y(), beyond->x()));
  }
  throw BadInput(
      fmt::format("the point ({}, {}) is not in degrees; set crs to its coordinate system, such as "
                  "EPSG:32633, or crs: local for plain metres",
                  beyond->x(), beyond->y()));
}

}  // namespace

ShapeOptions read_shape_options(const Setting& where, const Setting& crs,
                                const Setting& swap_axes) {
  ShapeOptions options{.swap_axes = swap_axes.given() && swap_axes.flag()};
  for (const auto& [property, wanted] : where.entries("{property: value}")) {
    auto& condition = options.where.emplace_back(ShapeOptions::Condition{property});
    for (const Setting& value :
         wanted.is_list() ? wanted.items("values", 1, kMaxValues) : std::vector{wanted}) {
      condition.values.push_back(value.text());
    }
  }
  if (crs.given()) {
    const std::string text = crs.one_line();
    options.crs = crs.blame([&] { return parse_crs(text); });
  }
  return options;
}

bool is_vector_file(const std::filesystem::path& file) {
  constexpr auto kExtensions =
      std::to_array<std::string_view>({".geojson", ".json", ".kml", ".kmz", ".gpx", ".shp", ".zip",
                                       ".gpkg", ".plan", ".fen", ".poly", ".waypoints"});
  return std::ranges::count(kExtensions, case_folded(file.extension().string())) > 0;
}

Shapes read_shapes(const std::filesystem::path& file, const ShapeOptions& options) {
  const FeatureFile read = read_any_vector_format(file, options);
  Shapes shapes = pick_features(read, options);
  if (options.swap_axes) {
    for_each_run(shapes, [](std::span<Spot> spots) {
      for (Spot& spot : spots) spot.reverseInPlace();
    });
  }
  settle_crs(options.crs ? options.crs : read.crs, shapes);
  return shapes;
}

Shapes in_frame(Shapes shapes, const v1::Area& area) {
  if (shapes.crs.empty()) return shapes;
  const Projection projection(shapes.crs, area);
  for_each_run(shapes, [&](std::span<Spot> spots) {
    projection.to_local(spots);
    if (!std::ranges::all_of(spots, &Spot::allFinite)) {
      throw BadInput(
          fmt::format("a point has no place on the Earth in {}; set crs to the right one",
                      crs_name(shapes.crs)));
    }
  });
  // One around the far pole of the projection would come out as a ring around the whole mission.
  const auto is_far = [](const Shapes::Polygon& polygon) {
    constexpr double kQuarterMeridianM = 1e7;
    return std::ranges::all_of(polygon.rings.front(),
                               [](const Spot& spot) { return spot.norm() > kQuarterMeridianM; });
  };
  std::erase_if(shapes.polygons, is_far);
  std::erase_if(shapes.exclusions, is_far);
  shapes.crs.clear();
  return shapes;
}

}  // namespace ergoswarm
