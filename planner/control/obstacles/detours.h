#pragma once

#include <memory>

#include "ergoswarm/planner/control/controller.h"

namespace ergoswarm {

/// Wraps a controller. When the vehicle has got nowhere or done no good for a while, this takes
/// it over the roadmap to a place in need, and then hands it back. The problem must have a roadmap.
[[nodiscard]] std::unique_ptr<Controller> with_detours(std::unique_ptr<Controller> controller,
                                                       const CoverageProblem& problem,
                                                       const Controller::Options& options);

}  // namespace ergoswarm
