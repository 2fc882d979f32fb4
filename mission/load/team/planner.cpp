#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/area/snug_frame.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/planner/control/controller.h"

namespace ergoswarm {
namespace {

constexpr int kUsualModes = 10;

// As many as usual in all, with more along a strip than across it.
YamlNode modes_in_proportion(const v1::Planner::Frame& frame) {
  constexpr double kMostStretch = 2.5;
  const double aspect = (frame.upper(0) - frame.lower(0)) / (frame.upper(1) - frame.lower(1));
  const double stretch = std::clamp(std::pow(aspect, 0.25), 1 / kMostStretch, kMostStretch);
  const int narrow = static_cast<int>(std::round(kUsualModes / std::max(stretch, 1 / stretch)));
  std::vector<int> counts{kUsualModes * kUsualModes / narrow, narrow};
  if (stretch < 1) std::swap(counts[0], counts[1]);
  counts.resize(frame.upper_size(), kUsualModes);
  return parse_yaml(fmt::format("[{}]", fmt::join(counts, ", ")), {});
}

// Enough to tell one track of the sensor from the next, as far as the link, the ledger's memory and
// the method's cost allow.
YamlNode modes_for_sensors(const v1::Mission& mission) {
  const search::Method* method = search::method_named(mission.planner().method());
  const bool steers_by_modes = method == nullptr || !has_belief(mission);
  const double most_per_axis = steers_by_modes ? 40 : kMaxModesPerAxis;
  double most = std::min(most_per_axis * most_per_axis, 2.5e5 / mission.agents_size());
  if (const v1::Comms& comms = mission.comms(); comms.has_bandwidth_bytes_per_s()) {
    constexpr double kBytesPerMode = 14;
    most = std::min(most, comms.bandwidth_bytes_per_s() * comms.period_s() / kBytesPerMode);
  }
  const double modes_in_radius = mission.search().has_localise() ? 4 : 1;
  Eigen::Array2d counts =
      area_box(mission).size().head<2>() * modes_in_radius / least_sensor_radius(mission);
  counts *= std::min(1.0, std::sqrt(most / counts.prod()));
  counts = (counts + 1e-6).floor().max(kUsualModes).min(kMaxModesPerAxis);
  return parse_yaml(fmt::format("[{:.0f}, {:.0f}]", counts.x(), counts.y()), {});
}

void read_source(const Setting& source, v1::Mission& mission) {
  constexpr auto kSources = std::to_array<std::string_view>({"deficit", "exponential"});
  const search::Method* method = search::method_named(mission.planner().method());
  const bool is_used = method != nullptr && method->needs_heat;
  // Other methods check it and ignore it, so that a sweep can vary the method.
  if (!is_used && !source.given()) return;
  const size_t chosen = source.or_default(kSources[mission.has_search() ? 1 : 0])
                            .index_in(kSources, "deficit or exponential");
  if (is_used) mission.mutable_planner()->set_source(static_cast<v1::Planner::Source>(chosen));
}

}  // namespace

void read_method(const Setting& section, v1::Mission& mission) {
  struct Name {
    std::string_view name;
  };
  std::vector<Name> names;
  for (const ControlMethod& method : control_methods()) names.push_back({method.name});
  for (const search::Method& method : search::methods()) names.push_back({method.name});
  const bool sweeps = mission.has_search() && !mission.search().has_localise();
  const Setting method = section.key("method").or_default(sweeps ? search::methods().front().name
                                                                 : control_methods().front().name);
  mission.mutable_planner()->set_method(std::string(method.choice<Name>(names).name));
  if (has_map(mission) && mission.area().upper_size() != 2) {
    method.fail(fmt::format("{} steers by a map of the ground; expected an area with two axes",
                            mission.planner().method()));
  }
  read_source(section.key("source"), mission);
}

void read_planner(const Setting& section, bool is_offline, v1::Mission& mission) {
  const auto [modes, horizon, iterations, align] =
      section.keys("modes", "horizon", "iterations", "align");
  v1::Planner& planner = *mission.mutable_planner();

  // A map has the area's own axes.
  const bool is_aligned = align.or_default(has_map(mission) ? "false" : "true").flag();
  if (is_aligned && has_map(mission))
    align.fail("a search, and a method that steers by a map, keep the area's axes; remove it");
  const search::Method* method = search::method_named(planner.method());
  const bool is_blind = method != nullptr && method->is_blind && !has_belief(mission);
  if (has_map(mission) && !is_blind && !is_offline && !modes.given())
    modes.resolve_to(modes_for_sensors(mission));
  if (const auto frame = snug_frame(mission); is_aligned && frame) {
    *planner.mutable_frame() = *frame;
    if (!modes.given()) modes.resolve_to(modes_in_proportion(*frame));
  }

  size_t coefficients = 1;
  for (const Setting& axis : modes.or_default(kUsualModes).per_axis(mission.area().upper_size())) {
    const std::uint32_t count = axis.whole_number(1, kMaxModesPerAxis);
    planner.add_modes(count);
    coefficients *= count;
  }
  // The first coefficient is the same for every path, so alone it gives nothing to steer by.
  if (coefficients < 2 || coefficients > kMaxCoefficients) {
    modes.refuse(fmt::format("2 to {} coefficients over all axes, and this makes {}",
                             kMaxCoefficients, coefficients));
  }

  if (horizon.given()) {
    planner.set_horizon_s(horizon.number(kInterval));
    if (planner.horizon_s() < mission.time_step_s()) {
      horizon.refuse(fmt::format("at least one time step, {} s", mission.time_step_s()));
    }
  }
  planner.set_iterations(
      iterations.or_default(Controller::Options{}.iterations).whole_number(1, kMaxIterations));
}

}  // namespace ergoswarm
