#include "ergoswarm/planner/control/controller.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>
#include <utility>

#include "ergoswarm/planner/control/obstacles/detours.h"

namespace ergoswarm {

std::unique_ptr<Controller> make_horizon(const CoverageProblem&, const Controller::Options&);
std::unique_ptr<Controller> make_smc(const CoverageProblem&, const Controller::Options&);

std::span<const ControlMethod> control_methods() {
  static constexpr std::array kMethods = {
      ControlMethod{"horizon", make_horizon},
      ControlMethod{"smc", make_smc},
  };
  return kMethods;
}

std::unique_ptr<Controller> make_controller(std::string_view method, const CoverageProblem& problem,
                                            const Controller::Options& options) {
  const auto methods = control_methods();
  const auto found = std::ranges::find(methods, method, &ControlMethod::name);
  if (found == methods.end()) {
    throw std::invalid_argument("there is no control method '" + std::string(method) + "'");
  }
  if (problem.target.size() != problem.basis.size()) {
    throw std::invalid_argument("the target has " + std::to_string(problem.target.size()) +
                                " coefficients; the basis has " +
                                std::to_string(problem.basis.size()));
  }
  const bool positive = options.time_step > 0 && options.sharing_period > 0 &&
                        options.horizon.value_or(1) > 0 && options.iterations > 0;
  if (!positive) {
    throw std::invalid_argument(
        "time_step, sharing_period, horizon and iterations must be positive");
  }
  std::unique_ptr<Controller> controller = found->make(problem, options);
  if (problem.roadmap == nullptr) return controller;
  return with_detours(std::move(controller), problem, options);
}

}  // namespace ergoswarm
