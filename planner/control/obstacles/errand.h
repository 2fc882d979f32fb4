#pragma once

#include <cmath>
#include <random>
#include <vector>

#include "ergoswarm/planner/control/controller.h"

namespace ergoswarm {

struct ErrandTerms {
  /// The metres that can be travelled in the time in question. A place is worth its need for as
  /// long as is left on arrival.
  double range_m;
  /// How many places, drawn at random, are compared.
  int candidates;
  /// No place is drawn whose route is longer than this, unless all are.
  double limit_m = HUGE_VAL;
};

/// The corners of the route to a place that lacks coverage, the last being that place. Empty if no
/// place can be reached. The problem must have a roadmap.
[[nodiscard]] std::vector<Point> choose_errand(const CoverageProblem& problem, const Point& from,
                                               const Coefficients& surplus,
                                               const ErrandTerms& terms, std::mt19937_64& random);

}  // namespace ergoswarm
