#include "ergoswarm/report/json/bands_json.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/html/target_picture.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kMostBandsDrawn = 12;
constexpr int kBandCells = 96;

std::string encoded_levels(const Eigen::ArrayXd& levels) {
  std::string bytes;
  for (const double level : levels) bytes += static_cast<char>(std::lround(level));
  return base64(bytes);
}

Json part_json(const v1::Mission& mission, const Coefficients& part) {
  const WavePicture picture = wave_picture(mission, part, kBandCells);
  const double peak = picture.values.abs().maxCoeff();
  // A uniform target has nothing but rounding in any band.
  const bool is_flat = peak < 1e-9;
  return {{"columns", picture.columns},
          {"rows", picture.rows},
          {"peak", is_flat ? 0 : peak},
          {"values", encoded_levels(127 + picture.values * (is_flat ? 0 : 127 / peak))}};
}

// A group that is only partly in it goes by its members' names.
std::vector<std::string> groups_in(const v1::Band& band, const v1::Mission& mission) {
  const auto group_of = [&](std::uint32_t agent) -> const std::string& {
    return mission.agents(static_cast<int>(agent)).group();
  };
  std::vector<std::string> groups;
  for (const std::uint32_t agent : band.agents()) {
    const std::string& group = group_of(agent);
    const bool is_whole = std::ranges::count(band.agents(), group, group_of) ==
                          std::ranges::count(mission.agents(), group, &v1::Member::group);
    const std::string& name = is_whole ? group : mission.agents(static_cast<int>(agent)).name();
    if (std::ranges::find(groups, name) == groups.end()) groups.push_back(name);
  }
  return groups;
}

}  // namespace

Json bands_json(const v1::Mission& mission) {
  const v1::Coordination& coordinator = mission.coordinator();
  if (coordinator.bands().empty()) return {};
  Coefficients target = planning_target(mission);
  target[0] = 0;
  Json drawn = Json::array();
  for (const v1::Band& band : coordinator.bands()) {
    if (drawn.size() == kMostBandsDrawn || !fits(band, mission)) continue;
    const Coefficients weights = band_weights(band);
    drawn.push_back({{"groups", groups_in(band, mission)},
                     {"agents", band.agents_size()},
                     {"weights", encoded_levels(255 * weights.array())},
                     {"part", part_json(mission, target.cwiseProduct(weights))}});
  }
  return {{"source", coordinator.bands_source()},
          {"modes", mission.planner().modes()},
          {"turned", mission.planner().has_frame()},
          {"count", coordinator.bands_size()},
          {"drawn", std::move(drawn)}};
}

}  // namespace ergoswarm
