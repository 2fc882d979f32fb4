#pragma once

#include <filesystem>

#include "ergoswarm/mission/load/geo/shapes.h"

namespace ergoswarm {

/// Whether it is a ROS map, a raster, a picture or an array, with a position or without.
[[nodiscard]] bool is_raster_area(const std::filesystem::path& file);

/// The cells of a ROS map that are wanted: the free ones for an area, the others for a keep-out.
enum class MapCells { kFree, kNotFree };

/// A ROS map's cells as valid polygons in its own frame, or a raster's extent in its own
/// coordinates. Of the options it takes only `crs`. Like read_shapes(), it throws BadInput with the
/// cause alone; a picture or an array with no position is one.
[[nodiscard]] Shapes read_raster_area(const std::filesystem::path& file,
                                      const ShapeOptions& options = {},
                                      MapCells wanted = MapCells::kFree);

}  // namespace ergoswarm
