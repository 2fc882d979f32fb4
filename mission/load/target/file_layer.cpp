#include "ergoswarm/mission/load/target/file_layer.h"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/target/contents/contents.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

// Like a table's column, a property of numbers that is called weight needs no key.
Shapes read_weighted_shapes(const FileRequest& request) {
  ShapeOptions options = request.shapes;
  if (options.value.empty()) options.value = "weight";
  try {
    Shapes shapes = read_shapes(request.file, options);
    shapes.format += " with the property " + shown(options.value);
    return shapes;
  } catch (const BadInput&) {
    if (!request.shapes.value.empty()) throw;
  }
  return read_shapes(request.file, request.shapes);
}

FileContents read_vector_contents(const FileRequest& request) {
  if (request.as == FileRequest::As::kGrid) throw BadInput("it has no grid; remove `as`");
  Shapes shapes = read_weighted_shapes(request);
  if (request.as != FileRequest::As::kPoints && !shapes.polygons.empty()) {
    request.allow_only({"where", "swap_axes", "crs", "property", "per"}, "polygons");
    if (!shapes.points.empty()) shapes.notes.emplace_back("`as: points` would take its points");
    return shapes;
  }
  if (request.as == FileRequest::As::kPolygons || shapes.points.empty()) {
    throw BadInput(fmt::format(
        "it has {} polygons, {} points and {} lines; expected {}, so check `as` and `where`",
        shapes.polygons.size(), shapes.points.size(), shapes.lines.size(),
        !request.as                              ? "polygons or points"
        : request.as == FileRequest::As::kPoints ? "points"
                                                 : "polygons"));
  }
  request.allow_only({"where", "swap_axes", "crs", "property"}, "points");
  const bool weighted = std::ranges::any_of(
      shapes.points, [](const Shapes::Marker& marker) { return marker.value.has_value(); });
  PointSet set{.kind = shapes.format, .crs = shapes.crs};
  for (const auto& [spot, value] : shapes.points) {
    set.points.emplace_back(spot.x(), spot.y(), 0);
    set.weights.push_back(value.value_or(weighted ? 0 : 1));
  }
  return set;
}

FileContents read_file_contents(const FileRequest& request, const v1::Area& area) {
  const RasterFormat format = raster_format(request.file);
  if (format == RasterFormat::kNone && is_vector_file(request.file)) {
    if (area.upper_size() == 1) throw BadInput("it has places on a map, but the area is a line");
    return read_vector_contents(request);
  }
  if (request.as == FileRequest::As::kPolygons) throw BadInput("it has no polygons; remove `as`");
  if (format == RasterFormat::kNpy) return read_array_contents(request, area);
  // Point clouds are saved as .asc too.
  const bool as_points = request.as == FileRequest::As::kPoints;
  if (format == RasterFormat::kNone || (format == RasterFormat::kAsciiGrid && as_points)) {
    return read_table_contents(request, area);
  }
  if (as_points) throw BadInput("it has no points; remove `as`");
  if (format == RasterFormat::kRosMap || format == RasterFormat::kAsciiGrid) {
    request.allow_only({"origin", "invert", "crs"}, "a grid");
    return format == RasterFormat::kRosMap ? read_ros_map(request.file)
                                           : read_ascii_grid(request.file);
  }
  request.allow_only({"band", "origin", "invert", "crs"}, "a raster");
  return read_raster(request.file, request.bands);
}

PlacedMass place_file(const FileRequest& request, const v1::Mission& mission) {
  FileContents contents = read_file_contents(request, mission.area());
  if (auto* points = std::get_if<PointSet>(&contents)) {
    return place_points(std::move(*points), request, mission);
  }
  auto* raster = std::get_if<Raster>(&contents);
  PlacedMass placed = raster != nullptr
                          ? place_raster(std::move(*raster), request, mission)
                          : place_polygons(std::get<Shapes>(std::move(contents)), request, mission);
  if (request.smooth_m > 0) {
    blur(placed.grid, area_box(mission), *request.smooth_m);
    placed.notes.push_back(fmt::format("smoothed by {:.4g} m", *request.smooth_m));
  }
  return placed;
}

}  // namespace

v1::TargetLayer read_file_layer(const FileRequest& request, const v1::Mission& mission) {
  const std::string name = shown(request.file.filename().string());
  try {
    const auto [grid, notes] = place_file(request, mission);
    if (!(grid.mass.sum() < 1e300)) throw BadInput("its values are too large to add; scale them");
    v1::TargetLayer layer;
    layer.set_source(fmt::format("{}: {}", name, fmt::join(notes, ", ")));
    layer.mutable_grid()->mutable_cells()->Add(grid.cells.begin(),
                                               grid.cells.begin() + mission.area().upper_size());
    layer.mutable_grid()->mutable_values()->Add(grid.mass.begin(), grid.mass.end());
    return layer;
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{}: {}", name, cause_in_file(request.file, error.what())));
  }
}

}  // namespace ergoswarm
