#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/raster/formats.h"
#include "ergoswarm/mission/load/yaml/setting.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

// How map_server tells a free cell from its pixel.
struct FreeCellRule {
  bool scale = false;
  bool raw = false;
  bool negate = false;
  double free_thresh = 0;
  double occupied_thresh = 0;

  [[nodiscard]] bool is_free(double value, double white, double opacity) const {
    // A scale map marks the unknown by any transparency. Nothing is known of a clear pixel in any.
    if (!std::isfinite(value) || opacity == 0 || (scale && opacity < 1)) return false;
    const double occupancy =
        raw ? std::round(value / white * 255) / 100 : (negate ? value : white - value) / white;
    return occupancy == 0 || (occupancy < free_thresh && occupancy <= occupied_thresh);
  }
};

bool read_negate(const Setting& setting) {
  const std::string word = case_folded(setting.or_default(0).text());
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  return setting.whole_number(0, 1) == 1;
}

FreeCellRule read_free_cell_rule(const Setting& map) {
  const Setting mode = map.key("mode").or_default("trinary");
  const std::string word = case_folded(mode.text());
  if (word != "trinary" && word != "scale" && word != "raw") mode.refuse("trinary, scale or raw");
  return {.scale = word == "scale",
          .raw = word == "raw",
          .negate = read_negate(map.key("negate")),
          .free_thresh = map.key("free_thresh").number(kChance),
          .occupied_thresh = map.key("occupied_thresh").or_default(1).number(kChance)};
}

// Of the picture's outer lower left corner.
Eigen::Affine2d read_map_origin(const Setting& setting) {
  const std::vector<Setting> pose = setting.items("numbers: x, y and yaw", 2, 3);
  Eigen::Affine2d origin(
      Eigen::Translation2d(pose[0].number(kCoordinate), pose[1].number(kCoordinate)));
  if (pose.size() == 3) origin.rotate(pose[2].number({"number of radians", -7, 7}));
  return origin;
}

}  // namespace

Raster read_ros_map(const std::filesystem::path& file) {
  const std::string name = file.string();
  YamlNode tree = parse_yaml(to_utf8(read_whole_file(file, kMaxFileBytes, "a ROS map")), {name});
  const Setting map(tree, name);
  for (const char* key : {"image", "resolution", "origin", "free_thresh"}) {
    if (map.is_map() && map.key(key).given()) continue;
    fail_in_file(file, fmt::format("it has no {}; expected a ROS map, with image, resolution, "
                                   "origin and free_thresh",
                                   key));
  }
  const double resolution = map.key("resolution").number({"number of metres", 1e-6, 1e6});
  const Eigen::Affine2d origin = read_map_origin(map.key("origin"));
  const FreeCellRule rule = read_free_cell_rule(map);

  const Setting image = map.key("image");
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file.parent_path() / image.text(), ignored)) {
    image.refuse("the path of a picture that exists, relative to this file");
  }
  Raster picture = read_raster(image.file(), {.brightness = true, .colour_parts = {1, 1, 1}});
  if (!picture.white) image.refuse("a picture with 1 to 16 bits a channel, such as a PGM or a PNG");

  Raster cells{.kind = "ROS map",
               .cells = checked_cells(file, {1.0 * picture.cells[0], 1.0 * picture.cells[1], 1},
                                      kMaxHeldCells),
               .first_row_north = true,
               .to_world = origin * Eigen::Scaling(resolution, -resolution) *
                           Eigen::Translation2d(0, -picture.cells[1])};
  cells.fill_row = [rule, pixels = std::move(picture)](int index, RasterRow& row) {
    const RasterRow shades = pixels.row(index);
    for (Eigen::Index i = 0; i < row.values.size(); ++i) {
      row.values[i] = rule.is_free(shades.values[i], *pixels.white, shades.opacity[i]) ? 1 : 0;
    }
  };
  return cells;
}

}  // namespace ergoswarm
