#pragma once

#include "ergoswarm/planner/basis.h"

namespace ergoswarm {

/// The Fourier ergodic metric, Σₖ λₖ (cₖ − φₖ)², between a path's time averages c and a target φ.
[[nodiscard]] inline double fourier_metric(const Basis& basis, const Coefficients& averages,
                                           const Coefficients& target) {
  return basis.weights().dot((averages - target).cwiseAbs2());
}

}  // namespace ergoswarm
