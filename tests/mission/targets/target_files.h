#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {

inline v1::Area box_between(const std::vector<double>& lower, const std::vector<double>& upper) {
  v1::Area area;
  area.mutable_lower()->Add(lower.begin(), lower.end());
  area.mutable_upper()->Add(upper.begin(), upper.end());
  return area;
}

inline void add_rectangle(Patches& patches, const Spot& lower, const Spot& upper) {
  v1::Patch::Ring& ring = *patches.Add()->add_rings();
  for (const double x : {lower.x(), upper.x(), upper.x(), lower.x()}) ring.add_x(x);
  for (const double y : {lower.y(), lower.y(), upper.y(), upper.y()}) ring.add_y(y);
}

inline Point centroid_of_map(const TargetMap& map) {
  Point moment = Point::Zero();
  double mass = 0;
  for (size_t cell = 0; cell < map.mass.size(); ++cell) {
    if (map.mass[cell] == 0) continue;
    moment += map.mass[cell] * map.centre(cell);
    mass += map.mass[cell];
  }
  return moment / mass;
}

MATCHER_P3(IsWithin, metres, x, y, "") { return std::hypot(arg.x() - x, arg.y() - y) <= metres; }

/// Reads targets from files over an area, which is 300 x 200 m unless a test changes it.
class TargetFiles : public testing::Test {
 protected:
  void set_size(const std::vector<double>& size) {
    area = box_between(std::vector<double>(size.size()), size);
  }

  /// Of the area's lower left corner.
  void put_on_earth(const LatLon& place) {
    area.mutable_earth()->set_latitude_deg(place.latitude_deg);
    area.mutable_earth()->set_longitude_deg(place.longitude_deg);
  }

  v1::Mission mission_with(const std::string& layers) {
    const std::string name = folder / "mission.yaml";
    YamlNode tree = parse_yaml("target: " + layers, {name});
    v1::Mission mission;
    *mission.mutable_area() = area;
    read_target(Setting(tree, name).key("target"), mission);
    return mission;
  }

  v1::TargetLayer layer_of(const std::string& name, std::string_view bytes,
                           const std::string& keys = "") {
    folder.write(name, bytes);
    return mission_with("[{file: " + name + ", " + keys + "}]").target(0);
  }

  /// The grid's values, from the south-west corner.
  std::vector<double> cells_of(const std::string& name, std::string_view bytes,
                               const std::string& keys = "") {
    const v1::TargetLayer layer = layer_of(name, bytes, keys);
    return {layer.grid().values().begin(), layer.grid().values().end()};
  }

  Point centroid_of(const std::string& name, std::string_view bytes, const std::string& keys = "") {
    const v1::TargetLayer::Grid grid = layer_of(name, bytes, keys).grid();
    TargetMap map{.box = {area.upper_size(), to_point(area.lower()), to_point(area.upper())},
                  .mass = {grid.values().begin(), grid.values().end()}};
    std::ranges::copy(grid.cells(), map.cells.begin());
    return centroid_of_map(map);
  }

  std::string refusal_of(const auto& read) {
    try {
      read();
    } catch (const BadInput& error) {
      return error.what();
    }
    return "accepted";
  }

  std::string refusal_of(const std::string& name, std::string_view bytes,
                         const std::string& keys = "") {
    return refusal_of([&] { layer_of(name, bytes, keys); });
  }

  ScratchFolder folder;
  v1::Area area = box_between({0, 0}, {300, 200});
};

}  // namespace ergoswarm
