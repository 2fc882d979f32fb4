#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/snug_frame.h"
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

}  // namespace

v1::Planner read_planner(const Setting& section, const v1::Mission& mission) {
  const auto [method, modes, horizon, iterations, align] =
      section.keys("method", "modes", "horizon", "iterations", "align");
  v1::Planner planner;
  planner.set_method(std::string(method.choice(control_methods()).name));

  if (const auto frame = snug_frame(mission); align.or_default("true").flag() && frame) {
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
  return planner;
}

}  // namespace ergoswarm
