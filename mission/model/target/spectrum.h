#pragma once

#include <array>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/mission.pb.h"

// A target layer that is given by its coefficients on the area's box. The readers throw
// std::invalid_argument if it is malformed, or has coefficients that no distribution has.
namespace ergoswarm {

using Spectrum = v1::TargetLayer::Spectrum;

/// Of coefficients with unit mass, to within 0.00005.
[[nodiscard]] Spectrum make_spectrum(const Basis& basis, const Coefficients& coefficients);

/// In another basis on the same box, with unit mass. Modes that it lacks are 0.
[[nodiscard]] Coefficients spectrum_coefficients(const Spectrum& spectrum, const Basis& basis);

/// The density at the centres of equal cells over the box, x fastest, and 0 where it is negative.
[[nodiscard]] Eigen::ArrayXd spectrum_density(const Spectrum& spectrum,
                                              const std::array<int, 3>& cells);

}  // namespace ergoswarm
