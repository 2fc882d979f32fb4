#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/proto/mission.pb.h"

// A band is the part of the spectrum that some agents plan against.
namespace ergoswarm {

/// For each of the planner's modes, what its weight in the metric is multiplied by: 0 to 1.
[[nodiscard]] Coefficients band_weights(const v1::Band& band);

/// The nearest that a byte for each mode comes to those weights, with the largest as 1. A positive
/// weight stays positive. The first mode, which no path changes, sets no scale.
[[nodiscard]] v1::Band make_band(std::span<const std::uint32_t> agents,
                                 const Coefficients& weights);

/// Whether it is for the mission's agents and modes, and gives them something to steer by.
[[nodiscard]] bool fits(const v1::Band& band, const v1::Mission& mission);

/// Of each mode, in metres. The first is infinite.
[[nodiscard]] Coefficients wavelengths(const Basis& basis);

/// Where each mode lies on a logarithmic scale from the longest wave, 0, to the shortest, 1. The
/// first is at 0.
[[nodiscard]] Coefficients pitches(const Basis& basis);

/// What an agent gives by default to the waves outside its band. Short waves alone have no slope
/// far from the target, and would leave it stranded there.
inline constexpr double kUsualWeightOutside = 0.02;

/// Weights that are largest for the waves between two lengths, and fade beyond them to `outside`
/// times that. The lengths may be 0 and infinite.
[[nodiscard]] Coefficients soft_band(const Basis& basis, double shortest_m, double longest_m,
                                     double outside = kUsualWeightOutside);

/// As make_controller(), for a band that fits. It keeps no reference to the band.
[[nodiscard]] std::unique_ptr<Controller> make_band_controller(const v1::Band& band,
                                                               std::string_view method,
                                                               const CoverageProblem& problem,
                                                               const Controller::Options& options);

}  // namespace ergoswarm
