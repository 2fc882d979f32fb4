#include "ergoswarm/planner/dynamics/dynamics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

namespace ergoswarm {

std::unique_ptr<Dynamics> make_single_integrator(const Dynamics::Limits& limits);
std::unique_ptr<Dynamics> make_double_integrator(const Dynamics::Limits& limits);
std::unique_ptr<Dynamics> make_unicycle(const Dynamics::Limits& limits);
std::unique_ptr<Dynamics> make_dubins(const Dynamics::Limits& limits);

Point Dynamics::attainable(const Point& command) const {
  const double squared = command.squaredNorm();
  if (squared == 0) return command;
  double share = std::min(1.0, max_speed_ / std::sqrt(squared));
  if ((share * command - wind_).squaredNorm() > max_speed_ * max_speed_ && !wind_.isZero(0)) {
    const double along = command.dot(wind_);
    const double spare = max_speed_ * max_speed_ - wind_.squaredNorm();
    share = (along + std::sqrt(along * along + squared * spare)) / squared;
  }
  return share * command;
}

Point Dynamics::keep_inside(const Box& box, const State& state, const Point& command,
                            double seconds) const {
  const Point wanted = state.position + seconds * command;
  if (box.contains(wanted)) return command;
  const Point sliding = (box.clamp(wanted) - state.position) / seconds;
  const double speed = sliding.norm();
  return speed > max_speed() ? sliding * (max_speed() / speed) : sliding;
}

std::span<const DynamicsModel> dynamics_models() {
  static constexpr std::array kModels = {
      DynamicsModel{"single_integrator", false, false, make_single_integrator},
      DynamicsModel{"double_integrator", true, false, make_double_integrator},
      DynamicsModel{"unicycle", false, true, make_unicycle},
      DynamicsModel{"dubins", false, true, make_dubins},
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
  if (model->needs_max_turn_rate && !positive(limits.max_turn_rate)) {
    throw std::invalid_argument(std::string(name) + " needs a positive max_turn_rate");
  }
  if (!positive(limits.max_speed - limits.wind.norm())) {
    throw std::invalid_argument("the wind must be slower than max_speed");
  }
  return model->make(limits);
}

}  // namespace ergoswarm
