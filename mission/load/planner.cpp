#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/planner/control/controller.h"

namespace ergoswarm {

v1::Planner read_planner(const Setting& section, const v1::Mission& mission) {
  const auto [method, modes, horizon, iterations] =
      section.keys("method", "modes", "horizon", "iterations");
  v1::Planner planner;
  planner.set_method(std::string(method.choice(control_methods()).name));

  size_t coefficients = 1;
  for (const Setting& axis : modes.or_default(10).per_axis(mission.area().upper_size())) {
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
