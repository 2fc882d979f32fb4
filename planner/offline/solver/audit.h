#pragma once

#include <string>
#include <vector>

#include "ergoswarm/planner/offline/solver/course.h"
#include "ergoswarm/planner/offline/solver/setup.h"

// Whether a plan keeps its limits, judged exactly and without the optimiser's help. Each returns
// what is wrong, or nothing.
namespace ergoswarm {

/// As shares of the longest side, and of the speed at which the vehicle cruises.
inline constexpr double kGoalTolerance = 1e-4;

/// The bounds, the keep-outs and the separations, along the straight lines between the points.
[[nodiscard]] std::string trespass_in(const Setup& setup, const std::vector<Points>& paths,
                                      double clearance);

/// The speeds and the goals.
[[nodiscard]] std::string shortfall_in(const Setup& setup, const std::vector<Course>& courses);

/// Why no plan can exist, if that is plain without a search.
[[nodiscard]] std::string impossibility_in(const Setup& setup);

}  // namespace ergoswarm
