#pragma once

#include <filesystem>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/mission/load/geo/shapes.h"
#include "ergoswarm/mission/load/raster/formats.h"
#include "ergoswarm/mission/load/yaml/setting.h"

namespace ergoswarm {

/// A target layer's `file`, and the keys that say how to read it. docs/targets.md explains them.
struct FileRequest {
  enum class As { kGrid, kPoints, kPolygons };

  /// A column's name, or else its place from 0.
  struct Column {
    std::string name;
    size_t index = 0;
  };

  std::filesystem::path file;
  std::optional<As> as;
  BandChoice bands;
  /// By role: x, y, z, lat, lon or weight.
  std::map<std::string, Column, std::less<>> columns;
  /// Holds `crs` for files of every kind, and `property` as the value.
  ShapeOptions shapes;
  /// Whether a polygon's value is its whole mass, and not a density.
  bool per_polygon = false;
  std::optional<bool> stretch;
  std::optional<bool> first_row_north;
  bool invert = false;
  std::optional<double> smooth_m;
  /// Those given, of the keys that only some files take.
  std::vector<std::string_view> keys;

  /// Throws BadInput if any other of those was given. `what` is the file's kind, with its article.
  void allow_only(std::initializer_list<std::string_view> allowed, std::string_view what) const;
};

/// Leaves the layer's other keys to the caller.
[[nodiscard]] FileRequest read_file_request(const Setting& layer);

}  // namespace ergoswarm
