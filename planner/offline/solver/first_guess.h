#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/planner/offline/solver/setup.h"

namespace ergoswarm {

/// The corners of a way round the keep-outs, the last of which is `to`. Absent if there is none.
[[nodiscard]] std::optional<std::vector<Eigen::VectorXd>> way_between(const Setup& setup,
                                                                      const Eigen::VectorXd& from,
                                                                      const Eigen::VectorXd& to);

/// Each vehicle's controls for a tour of places drawn from the target, as many as it has time for.
/// An optimiser only bends a path, so this is what brings it to every peak, and past the keep-outs.
[[nodiscard]] std::vector<Eigen::MatrixXd> first_guess(const Setup& setup, double duration_s,
                                                       std::uint64_t seed);

}  // namespace ergoswarm
