#pragma once

#include <filesystem>
#include <optional>

#include "ergoswarm/mission/load/raster/raster.h"

// The readers of raster files. Each throws BadInput, naming the file and the cause.
namespace ergoswarm {

enum class RasterFormat { kNone, kTiff, kPicture, kNetpbm, kNpy, kAsciiGrid, kRosMap };

/// By the file's first bytes, and failing that by its name.
[[nodiscard]] RasterFormat raster_format(const std::filesystem::path& file);

/// Which values to take from a file with several bands.
struct BandChoice {
  /// From 1. By default, the first band of a GeoTIFF and the brightness of a picture.
  std::optional<int> band;
  /// Takes the brightness of a GeoTIFF too.
  bool brightness = false;
  /// How much red, green and blue each add to brightness. The default is Rec. 601 luma.
  Eigen::Vector3d colour_parts{299, 587, 114};

  /// Whole parts keep a grey exactly as it is.
  [[nodiscard]] double brightness_of(const Eigen::Vector3d& colour) const {
    return colour_parts.dot(colour) / colour_parts.sum();
  }
};

/// A TIFF, a picture, a Netpbm picture or an ESRI ASCII grid.
[[nodiscard]] Raster read_raster(const std::filesystem::path& file, const BandChoice& choice = {});

[[nodiscard]] Raster read_gdal_raster(const std::filesystem::path& file, const BandChoice& choice);

/// PGM and PPM, binary or plain. GDAL reads only the binary ones, and takes no note of their white.
[[nodiscard]] Raster read_netpbm(const std::filesystem::path& file, const BandChoice& choice);

/// With the coordinate system in the .prj file beside it. GDAL would read a misspelt value as 0.
[[nodiscard]] Raster read_ascii_grid(const std::filesystem::path& file);

/// The YAML of a ROS map. A cell is 1 if it is free, and 0 if it is occupied or unknown.
[[nodiscard]] Raster read_ros_map(const std::filesystem::path& file);

}  // namespace ergoswarm
