#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/planner/offline/solver/team_cost.h"

namespace ergoswarm {

/// A plan in the making.
struct Attempt {
  TeamCost cost;
  PlanSummary::Outcome outcome = PlanSummary::Outcome::kNotConverged;
  /// What is wrong with it. Empty if it has converged.
  std::string trouble;
  std::vector<PlanSummary::Progress> history;
  /// It is given up as soon as it seems unlikely to get its metric under this.
  double ceiling = HUGE_VAL;

  [[nodiscard]] bool has_converged() const { return outcome == PlanSummary::Outcome::kConverged; }
  [[nodiscard]] bool is_better_than(const Attempt& other) const {
    return has_converged() != other.has_converged() ? has_converged()
                                                    : cost.metric() < other.cost.metric();
  }
};

class Search;

struct OptimiserKind {
  std::string_view name;
  /// Whether it takes goals, keep-outs, separations, and a bound in place of an aim.
  bool takes_constraints;
  /// Improves the attempt until a round gains less than `least_gain`, and says how that ended.
  void (*solve)(Search& search, Attempt& attempt, double least_gain);
};

/// One problem's metric and optimiser, and the count of their work.
class Search {
 public:
  /// Of the aim, or of its logarithm. A solve has settled once a round gains less.
  static constexpr double kLeastGain = 0.01;

  /// Keeps references to both.
  Search(const Setup& setup, const OptimiserKind& optimiser);

  [[nodiscard]] const Setup& setup() const { return setup_; }
  [[nodiscard]] ErgodicMetric& metric() { return *metric_; }
  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] bool was_called_off() const { return was_called_off_; }

  /// From a new first guess.
  [[nodiscard]] Attempt begin(double duration_s);

  void solve(Attempt& attempt, double least_gain = kLeastGain) {
    optimiser_.solve(*this, attempt, least_gain);
  }

  /// The best of so many new attempts.
  [[nodiscard]] Attempt best_of(int starts, double duration_s, double least_gain = kLeastGain);

  /// For optimisers: calls `round` with the most iterations that it may take, and tightens the
  /// limits in between, until the attempt has settled within them. `round` returns whether it has
  /// settled.
  void run_rounds(Attempt& attempt, bool with_multipliers,
                  const std::function<bool(int most_iterations)>& round);

 private:
  const Setup& setup_;
  const OptimiserKind& optimiser_;
  std::unique_ptr<ErgodicMetric> metric_;
  std::uint64_t guesses_ = 0;
  int iterations_ = 0;
  bool was_called_off_ = false;
};

}  // namespace ergoswarm
