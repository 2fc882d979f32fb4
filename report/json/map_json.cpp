#include "ergoswarm/report/json/map_json.h"

#include <array>
#include <bit>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/html/path_frames.h"
#include "ergoswarm/report/html/target_picture.h"

namespace ergoswarm {
namespace {

std::vector<std::string> encoded_rings(const Patches& patches, const Box& box) {
  std::vector<std::string> rings;
  for (const Ring& ring : rings_of(patches)) {
    std::string bytes;
    for (const Spot& corner : ring) append_place(box, {corner.x(), corner.y(), 0}, bytes);
    if (!bytes.empty()) rings.push_back(base64(bytes));
  }
  return rings;
}

double ground_m2(const Patches& patches, double if_none_m2) {
  double sum_m2 = 0;
  for (const v1::Patch& patch : patches) sum_m2 += area_of(patch);
  return patches.empty() ? if_none_m2 : sum_m2;
}

}  // namespace

nlohmann::ordered_json area_json(const v1::Mission& mission) {
  const v1::Area& area = mission.area();
  const Box box = area_box(mission);
  const double box_m2 = box.size().head<2>().prod();
  const double outline_m2 = ground_m2(area.outline(), box_m2);
  const double free_m2 = ground_m2(area.free(), box_m2);
  const double unreachable_m2 = ground_m2(area.unreachable(), 0);
  // The page names a kind of ground if there is any, so rounding must not leave a trace.
  const auto remainder = [&](double left_m2) { return left_m2 > 1e-9 * box_m2 ? left_m2 : 0; };
  return {{"lower", area.lower()},
          {"upper", area.upper()},
          {"outline", encoded_rings(area.outline(), box)},
          {"free", encoded_rings(area.free(), box)},
          {"unreachable", encoded_rings(area.unreachable(), box)},
          {"outside_m2", remainder(box_m2 - outline_m2)},
          {"keep_out_m2", remainder(outline_m2 - free_m2 - unreachable_m2)},
          {"unreachable_m2", unreachable_m2},
          {"free_m2", free_m2}};
}

nlohmann::ordered_json stations_json(const v1::Mission& mission) {
  nlohmann::ordered_json stations = nlohmann::ordered_json::array();
  for (const v1::Station& station : mission.stations()) {
    std::vector<std::array<double, 3>> route;
    for (const Point& stop : to_points(station.route(), mission.area().upper_size())) {
      route.push_back({stop.x(), stop.y(), stop.z()});
    }
    stations.push_back(
        {{"route", route}, {"speed_mps", station.speed_mps()}, {"slots", station.slots()}});
  }
  return stations;
}

nlohmann::ordered_json picture_json(const v1::Mission& mission, int most_cells) {
  const TargetPicture picture = target_picture(mission, most_cells);
  std::string mass;
  for (const float share : picture.mass) {
    const auto bits = std::bit_cast<std::uint32_t>(share);
    for (const int shift : {0, 8, 16, 24}) mass += static_cast<char>(bits >> shift);
  }
  return {{"columns", picture.columns},
          {"rows", picture.rows},
          {"free", base64(std::string(picture.free.begin(), picture.free.end()))},
          {"mass", base64(mass)}};
}

}  // namespace ergoswarm
