#include "ergoswarm/planner/offline/solver/search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/planner/offline/solver/first_guess.h"

namespace ergoswarm {

Search::Search(const Setup& setup, const OptimiserKind& optimiser)
    : setup_(setup), optimiser_(optimiser) {
  ErgodicMetric::Options options = setup.options.metric_options;
  options.points = setup.points();
  metric_ = make_metric(setup.options.metric, setup.problem.target, options);
}

Attempt Search::begin(double duration_s) {
  const std::uint64_t seed = setup_.options.seed * 1'000'003 + guesses_++;
  Attempt attempt{{setup_, *metric_, first_guess(setup_, duration_s, seed), duration_s}};
  attempt.history.push_back({0, attempt.cost.metric(), duration_s});
  return attempt;
}

// If none has converged, a few more are worth the time.
Attempt Search::best_of(int starts, double duration_s, double least_gain) {
  constexpr int kFurtherStarts = 3;
  Attempt best = begin(duration_s);
  solve(best, least_gain);
  for (int tried = 1;
       tried < starts + (best.outcome == PlanSummary::Outcome::kNoneFound ? kFurtherStarts : 0) &&
       !was_called_off_;
       ++tried) {
    Attempt next = begin(duration_s);
    solve(next, least_gain);
    if (next.is_better_than(best)) best = std::move(next);
  }
  return best;
}

void Search::run_rounds(Attempt& attempt, bool with_multipliers,
                        const std::function<bool(int)>& round) {
  using enum PlanSummary::Outcome;
  TeamCost& cost = attempt.cost;
  const PlanOptions& options = setup_.options;
  attempt.outcome = kNotConverged;
  for (int left = options.iterations, rounds = 1; left > 0 && !was_called_off_; ++rounds) {
    const int before = cost.gradients();
    cost.settle();
    const double metric_before = cost.metric();
    const bool has_settled = round(left);
    left -= cost.gradients() - before;
    iterations_ += cost.gradients() - before;
    was_called_off_ = options.carry_on && !options.carry_on(iterations_);
    attempt.history.push_back({cost.gradients(), cost.metric(), cost.duration_s()});

    attempt.trouble = cost.fault();
    const bool is_feasible = attempt.trouble.empty();
    // Even with four more rounds as good as the last.
    const double promise = std::pow(std::min(1.0, cost.metric() / metric_before), 4);
    const bool is_hopeless = rounds > 2 && promise * cost.metric() > attempt.ceiling;
    if (is_feasible ? has_settled || is_hopeless
                    : is_hopeless || cost.constraints().is_as_firm_as_it_gets()) {
      attempt.outcome = is_feasible ? kConverged : kNoneFound;
      return;
    }
    cost.constraints().tighten(with_multipliers, is_feasible);
  }
  if (attempt.trouble.empty()) attempt.trouble = "it was still improving";
}

}  // namespace ergoswarm
