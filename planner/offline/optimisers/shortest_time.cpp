#include "ergoswarm/planner/offline/optimisers/shortest_time.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ergoswarm {
namespace {

// The least metric falls about as this power of the time.
constexpr double kUsualPower = 3;

// The time is searched for from outside, with the metric minimised at each. As a variable it would
// stretch the whole path at each change, and this way every plan that is kept is a valid one.
class TimeSearch {
 public:
  explicit TimeSearch(Search& search)
      : search_(search),
        bound_(*search.setup().options.bound),
        longest_s_(search.setup().problem.duration) {
    const Setup& setup = search.setup();
    for (int i = 0; const PlanProblem::Vehicle& vehicle : setup.problem.vehicles) {
      if (vehicle.goal)
        shortest_s_ =
            std::max(shortest_s_, setup.motions[i]->least_seconds(*vehicle.goal - vehicle.start));
      crossing_s_ = std::min(crossing_s_, setup.size / setup.cruise_speed(i++));
    }
    shortest_s_ = std::min(longest_s_, std::max(shortest_s_, 1e-3 * crossing_s_));
  }

  [[nodiscard]] bool meets_bound(const Attempt& attempt) const {
    return attempt.has_converged() && attempt.cost.metric() <= bound_;
  }

  // Lengthens the time, with a new guess each time, until the bound is met.
  [[nodiscard]] Attempt first_to_meet_bound() {
    for (double time_s = std::min(longest_s_, std::max(1.5 * shortest_s_, crossing_s_));;) {
      Attempt attempt = search_.best_of(1, time_s);
      if (meets_bound(attempt) || time_s == longest_s_ ||
          attempt.outcome == PlanSummary::Outcome::kNotConverged)
        return attempt;
      time_s = std::min(longest_s_, time_s * (attempt.has_converged()
                                                  ? std::clamp(1.1 * stretch_for(attempt), 1.2, 3.0)
                                                  : 2));
    }
  }

  // Each try starts from the last plan that met the bound. One that fails halves the way.
  [[nodiscard]] Attempt hasten(Attempt best, double precision, double least_gain) {
    constexpr int kMostTries = 40;
    double boldest = 0.8;
    for (int tries = 0; tries < kMostTries && !search_.was_called_off(); ++tries) {
      const double stretch =
          std::max({stretch_for(best), boldest, shortest_s_ / best.cost.duration_s()});
      if (stretch > 1 - precision) break;
      Attempt next = best;
      next.cost.retime(stretch * best.cost.duration_s());
      next.ceiling = 1.02 * bound_;
      search_.solve(next, least_gain);
      if (meets_bound(next)) {
        best = std::move(next);
      } else {
        boldest = std::sqrt(stretch);
      }
    }
    return best;
  }

 private:
  [[nodiscard]] double stretch_for(const Attempt& attempt) const {
    return std::pow(attempt.cost.metric() / bound_, 1 / kUsualPower);
  }

  Search& search_;
  double bound_;
  double longest_s_;
  double shortest_s_ = 0;
  double crossing_s_ = HUGE_VAL;
};

}  // namespace

// Paths of other shapes may be quicker, so each further start is tried at the best time so far.
Attempt shortest_plan(Search& search, int starts) {
  constexpr double kRough = 0.01;
  constexpr double kFine = 3e-4;
  TimeSearch times(search);
  Attempt best = times.first_to_meet_bound();
  if (!times.meets_bound(best)) return best;
  best = times.hasten(std::move(best), kRough, Search::kLeastGain);
  for (int start = 1; start < starts && !search.was_called_off(); ++start) {
    Attempt other = search.begin(best.cost.duration_s());
    other.ceiling = 1.02 * *search.setup().options.bound;
    search.solve(other);
    if (!times.meets_bound(other)) continue;
    other = times.hasten(std::move(other), kRough, Search::kLeastGain);
    if (other.cost.duration_s() < best.cost.duration_s() || other.is_better_than(best))
      best = std::move(other);
  }
  Attempt polished = best;
  search.solve(polished, kFine);
  return times.hasten(times.meets_bound(polished) ? std::move(polished) : std::move(best), kFine,
                      kFine);
}

}  // namespace ergoswarm
