#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/mission/load/geo/shapes.h"
#include "ergoswarm/mission/load/raster/outline.h"
#include "ergoswarm/mission/load/yaml/setting.h"

namespace ergoswarm {

/// The keys that name a file of ground, for an area or a keep-out, and say how to read it.
struct ZoneKeys {
  /// Takes them from a map, before its other keys are refused.
  explicit ZoneKeys(const Setting& map);

  /// Refuses the options if there is no file.
  void refuse_stray_options() const;

  Setting file;
  Setting where;
  Setting crs;
  Setting swap_axes;
  Setting close_lines;
};

struct ZoneFile {
  /// Without its folder, and safe to print.
  std::string name;
  /// It has polygons or exclusions, and no points or lines.
  Shapes shapes;

  /// For people: the file, what was taken from it, and on further lines what was not.
  [[nodiscard]] std::vector<std::string> account() const;
};

/// `cells` says which to take if the file is a ROS map.
[[nodiscard]] ZoneFile read_zone_file(const ZoneKeys& keys, MapCells cells);

}  // namespace ergoswarm
