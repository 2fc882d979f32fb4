#include "ergoswarm/mission/load/raster/outline.h"

#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/raster/cell_outline.h"
#include "ergoswarm/mission/load/raster/formats.h"
#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

constexpr size_t kMaxMapCorners = 1'000'000;

Shapes ros_map_shapes(const std::filesystem::path& file, MapCells wanted) {
  const Raster map = read_ros_map(file);
  const auto [columns, rows, levels] = map.cells;
  std::vector<bool> marked(static_cast<size_t>(columns) * rows);
  size_t free = 0;
  for (int row = 0; row < rows; ++row) {
    size_t cell = static_cast<size_t>(rows - 1 - row) * columns;
    const RasterRow cells = map.row(row);
    for (const double is_free : cells.values) {
      free += is_free > 0 ? 1 : 0;
      marked[cell++] = (is_free > 0) == (wanted == MapCells::kFree);
    }
  }
  if (free == 0 && wanted == MapCells::kFree) {
    throw BadInput("no cell of the map is free; check its negate and free_thresh");
  }
  auto groups = outline_cells(marked, columns, kMaxMapCorners);
  if (!groups) {
    throw BadInput(
        fmt::format("the map's outline has over {} corners; remove its speckle or make it coarser",
                    kMaxMapCorners));
  }
  Shapes shapes{.format = map.kind};
  for (std::vector<Ring>& rings : *groups) {
    for (Ring& ring : rings) {
      for (Spot& corner : ring) corner = map.to_world.value() * Spot(corner.x(), rows - corner.y());
    }
    shapes.polygons.push_back({std::move(rings)});
  }
  shapes.notes.push_back(fmt::format("{} of {} x {} cells of {:g} m are free", free, columns, rows,
                                     map.to_world.value().linear().col(0).norm()));
  return shapes;
}

[[noreturn]] void refuse_area_with_no_position() {
  throw BadInput(
      "a picture or an array with no position has no size in metres; give area.size and use the "
      "file as a target (target: [{file: ...}]), or name the YAML file of a ROS map");
}

Shapes raster_extent(const std::filesystem::path& file, const ShapeOptions& options) {
  if (raster_format(file) == RasterFormat::kNpy) refuse_area_with_no_position();
  const Raster raster = read_raster(file);
  if (!raster.to_world) refuse_area_with_no_position();
  Shapes shapes{.crs = options.crs.value_or(raster.crs),
                .format = raster.kind.substr(0, raster.kind.find(','))};

  // Sides that are straight in one coordinate system bend in another.
  const int pieces = shapes.crs.empty() ? 1 : 16;
  const Spot size(raster.cells[0], raster.cells[1]);
  const Ring corners = {{0, 0}, {0, size.y()}, size, {size.x(), 0}};
  Ring edge;
  for (size_t side = 0; side < corners.size(); ++side) {
    const Spot along = corners[(side + 1) % corners.size()] - corners[side];
    for (int piece = 0; piece < pieces; ++piece) {
      edge.push_back(*raster.to_world * Spot(corners[side] + along * piece / pieces));
    }
  }
  shapes.polygons.push_back({{std::move(edge)}});
  shapes.notes.push_back(fmt::format("the extent of its {} x {} cells", size.x(), size.y()));
  return shapes;
}

}  // namespace

bool is_raster_area(const std::filesystem::path& file) {
  return raster_format(file) != RasterFormat::kNone;
}

Shapes read_raster_area(const std::filesystem::path& file, const ShapeOptions& options,
                        MapCells wanted) try {
  if (!options.where.empty() || options.swap_axes) {
    throw BadInput("a raster has no features; remove where and swap_axes");
  }
  if (raster_format(file) != RasterFormat::kRosMap) return raster_extent(file, options);
  Shapes shapes = ros_map_shapes(file, wanted);
  shapes.crs = options.crs.value_or("");
  return shapes;
} catch (const BadInput& error) {
  throw BadInput(cause_in_file(file, error.what()));
}

}  // namespace ergoswarm
