#include <algorithm>

#include "ergoswarm/planner/offline/optimisers/flow_step.h"
#include "ergoswarm/planner/offline/solver/search.h"

namespace ergoswarm {

// Linear-quadratic flow matching (Sun, Pinosky and Murphey, 2025). The metric's value only says
// when to stop.
void solve_by_flow(Search& search, Attempt& attempt, double least_gain) {
  constexpr int kStepsInRound = 40;
  TeamCost& cost = attempt.cost;
  cost.follow_flow();
  FlowStep step(cost);
  search.run_rounds(attempt, false, [&](int most_iterations) {
    const double before = cost.aim();
    step.restart();
    for (int taken = 0; taken < std::min(kStepsInRound, most_iterations); ++taken) step.take(cost);
    return most_iterations >= kStepsInRound &&
           before - cost.aim() < least_gain * (search.setup().is_distance ? 1 : 0.02);
  });
}

}  // namespace ergoswarm
