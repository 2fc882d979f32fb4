#include <algorithm>
#include <cmath>
#include <tuple>

#include "ergoswarm/planner/offline/solver/search.h"

namespace ergoswarm {
namespace {

// Each round begins with a plain iLQR step. The horizon method's L-BFGS then learns the curvature
// that the regulator cannot know, since a metric ties all times together.
void descend(Search& search, Attempt& attempt, double least_gain, bool with_multipliers) {
  constexpr int kIterationsInRound = 40;
  constexpr double kFirstMove = 3e-3;
  TeamCost& cost = attempt.cost;
  Lbfgs optimiser(static_cast<int>(cost.variables()));
  Eigen::VectorXd change(cost.variables());
  search.run_rounds(attempt, with_multipliers, [&](int most_iterations) {
    const double before = cost.aim();
    const bool is_whole = most_iterations >= kIterationsInRound;
    change.setZero();
    optimiser.minimise(cost, change, std::min(kIterationsInRound, most_iterations - 1),
                       TeamCost::length_of_move(kFirstMove));
    // Its last trial may have been one that it rejected.
    std::ignore = cost.value(change);
    return is_whole &&
           std::abs(cost.aim() - before) < least_gain * (search.setup().is_distance ? 1 : 0.02);
  });
}

}  // namespace

// The bounds and the speed limit are plain penalties.
void solve_by_ilqr(Search& search, Attempt& attempt, double least_gain) {
  descend(search, attempt, least_gain, false);
}

// The method of multipliers.
void solve_by_nlp(Search& search, Attempt& attempt, double least_gain) {
  descend(search, attempt, least_gain, true);
}

}  // namespace ergoswarm
