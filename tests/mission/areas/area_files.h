#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {

/// Loads missions whose areas come from files in a scratch folder.
class AreaFiles : public testing::Test {
 protected:
  /// On WGS 84, of the box from 47 to 47.001 degrees north and from 8 to 8.002 east.
  static constexpr double kFieldM2 = 16'910.2;
  static constexpr std::string_view kFieldTuples = "8,47 8.002,47 8.002,47.001 8,47.001 8,47";

  /// A GeoJSON ring.
  static std::string box(double west, double south, double east, double north) {
    return fmt::format("[[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}], [{0}, {1}]]", west, south,
                       east, north);
  }
  static std::string field() { return box(8, 47, 8.002, 47.001); }

  static std::string polygon(const std::string& rings, std::string_view members = "") {
    return fmt::format(
        R"({{"type": "Feature", {}"geometry": {{"type": "Polygon", "coordinates": [{}]}}}})",
        members, rings);
  }

  static std::string collection(const std::vector<std::string>& features,
                                std::string_view members = "") {
    return fmt::format(R"({{"type": "FeatureCollection", {}"features": [{}]}})", members,
                       fmt::join(features, ", "));
  }

  static std::string kml(std::string_view content) {
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n{}\n</Document></kml>\n",
        content);
  }

  static std::string placemark(std::string_view tuples, std::string_view name = "field") {
    return fmt::format(
        "<Placemark><name>{}</name><Polygon><outerBoundaryIs><LinearRing><coordinates>{}"
        "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>",
        name, tuples);
  }

  /// A yard of 100 x 50 m, less rectangles given as west, south, east and north.
  static std::string yard_without(const std::vector<std::array<double, 4>>& rectangles) {
    std::string area = "{size: [100, 50], keep_out: [";
    for (const auto& [west, south, east, north] : rectangles) {
      area += fmt::format("{{polygon: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]]}}, ", west,
                          south, east, north);
    }
    return area + "]}";
  }

  /// `area` is the YAML of that section, and `settings` are as for `--set`.
  [[nodiscard]] LoadedMission loaded(std::string_view area,
                                     std::vector<std::string> settings = {}) const {
    const std::string yaml =
        fmt::format("duration: 10\nagents: [{{max_speed: 1}}]\narea: {}\n", area);
    return load_mission(folder_.write("m.yaml", yaml), {.settings = std::move(settings)});
  }

  [[nodiscard]] v1::Mission load(std::string_view area,
                                 std::vector<std::string> settings = {}) const {
    return loaded(area, std::move(settings)).mission;
  }

  [[nodiscard]] nlohmann::json checked(std::string_view area,
                                       std::vector<std::string> settings = {}) const {
    return nlohmann::json::parse(describe_mission_json(load(area, std::move(settings))));
  }

  [[nodiscard]] double area_m2(std::string_view area) const { return checked(area)["area_m2"]; }

  [[nodiscard]] std::string refusal(std::string_view area,
                                    std::vector<std::string> settings = {}) const {
    try {
      return "accepted: " + describe_mission(load(area, std::move(settings)));
    } catch (const BadInput& error) {
      return error.what();
    }
  }

  /// Writes a file, and gives the area section that names it.
  [[nodiscard]] std::string file(std::string_view name, std::string_view bytes,
                                 std::string_view more_keys = "") const {
    folder_.write(name, bytes);
    return fmt::format("{{file: {}, {}}}", name, more_keys);
  }

  static bool is_free(const v1::Mission& mission, const LatLon& place) {
    const Spot spot = to_local(mission.area().earth(), place);
    return free_space(mission).contains({spot.x(), spot.y(), 0});
  }

  ScratchFolder folder_;
};

}  // namespace ergoswarm
