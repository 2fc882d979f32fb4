#include "ergoswarm/planner/dynamics/dynamics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

namespace ergoswarm {

std::unique_ptr<Dynamics> make_single_integrator(const Dynamics::Limits& limits);
std::unique_ptr<Dynamics> make_double_integrator(const Dynamics::Limits& limits);

std::span<const DynamicsModel> dynamics_models() {
  static constexpr std::array kModels = {
      DynamicsModel{"single_integrator", false, make_single_integrator},
      DynamicsModel{"double_integrator", true, make_double_integrator},
  };
  return kModels;
}

std::unique_ptr<Dynamics> make_dynamics(std::string_view name, const Dynamics::Limits& limits) {
  const auto models = dynamics_models();
  const auto model = std::ranges::find(models, name, &DynamicsModel::name);
  if (model == models.end()) {
    throw std::invalid_argument("there is no dynamics model '" + std::string(name) + "'");
  }
  const auto positive = [](double limit) { return std::isfinite(limit) && limit > 0; };
  if (!positive(limits.max_speed)) throw std::invalid_argument("max_speed must be positive");
  if (model->needs_max_accel && (limits.max_accel.empty() || limits.max_accel.size() > 3 ||
                                 !std::ranges::all_of(limits.max_accel, positive))) {
    throw std::invalid_argument(std::string(name) + " needs 1 to 3 positive values of max_accel");
  }
  return model->make(limits);
}

}  // namespace ergoswarm
