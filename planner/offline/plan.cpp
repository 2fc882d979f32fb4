#include "ergoswarm/planner/offline/plan.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "ergoswarm/planner/offline/named.h"
#include "ergoswarm/planner/offline/optimisers/candidates.h"
#include "ergoswarm/planner/offline/optimisers/shortest_time.h"
#include "ergoswarm/planner/offline/solver/audit.h"

namespace ergoswarm {

void solve_by_ilqr(Search&, Attempt&, double);
void solve_by_flow(Search&, Attempt&, double);
void solve_by_nlp(Search&, Attempt&, double);
void solve_by_kernel_smc(Search&, Attempt&, double);

namespace {

using Aim = PlanOptions::Aim;

constexpr std::array kOptimisers = {
    OptimiserKind{"ilqr", false, solve_by_ilqr},
    OptimiserKind{"flow", false, solve_by_flow},
    OptimiserKind{"nlp", true, solve_by_nlp},
    OptimiserKind{"smc", false, solve_by_kernel_smc},
};

// Empty if there is nothing.
std::string what_needs_constraints(const PlanProblem& problem, const PlanOptions& options) {
  if (options.minimise != Aim::kMetric) return "a bound on the metric";
  if (std::ranges::any_of(problem.vehicles,
                          [](const auto& vehicle) { return vehicle.goal.has_value(); }))
    return "a goal";
  if (!problem.free_ground.empty()) return "keep-outs or an outline";
  return problem.separations.empty() ? "" : "a separation";
}

// Empty if they make sense together.
std::string mismatch_in(const Setup& setup, const OptimiserKind& optimiser) {
  const PlanOptions& options = setup.options;
  const std::string constraint = what_needs_constraints(setup.problem, options);
  if (!constraint.empty() && !optimiser.takes_constraints)
    return std::string(optimiser.name) + " cannot keep to " + constraint + "; use nlp";
  if (options.minimise != Aim::kMetric && !options.bound)
    return "with no bound on the metric, the least time or energy is spent by not covering; give a "
           "bound";
  if (options.bound && !setup.is_distance)
    return "the " + options.metric +
           " metric has no known least value, so it cannot have a bound; use fourier";
  if (options.candidates > 1 && options.minimise != Aim::kMetric)
    return "candidates are chosen by their metric, so they cannot minimise time or energy";
  if (optimiser.name != "smc") return "";
  if (options.metric != "kernel")
    return "smc plans with the kernel metric only; its Fourier form is a controller";
  if (options.candidates > 1)
    return "smc is a feedback law with one outcome, so it has no candidates";
  const auto turns = [](const PlanProblem::Vehicle& vehicle) {
    return row_named(dynamics_models(), vehicle.dynamics, "model").needs_max_turn_rate;
  };
  return std::ranges::any_of(setup.problem.vehicles, turns)
             ? "smc steers only integrators; use ilqr or nlp"
             : "";
}

const OptimiserKind& optimiser_for(const Setup& setup) {
  const std::string_view fallback =
      what_needs_constraints(setup.problem, setup.options).empty() ? "ilqr" : "nlp";
  const OptimiserKind& optimiser = row_named<OptimiserKind>(
      kOptimisers, setup.options.optimiser.empty() ? fallback : setup.options.optimiser,
      "optimiser");
  for (const std::string& refusal : {mismatch_in(setup, optimiser), impossibility_in(setup)}) {
    if (!refusal.empty()) throw std::invalid_argument(refusal);
  }
  return optimiser;
}

// The first guess matters most where time is short, and where walls hold a path to its side of
// them.
int starts_for(const Setup& setup) {
  const int useful = setup.options.minimise == Aim::kTime ? 24 : setup.roadmap ? 4 : 1;
  const int affordable = setup.options.metric == "fourier" ? 6000 / setup.points() : 1;
  return setup.options.starts.value_or(std::clamp(affordable, 1, useful));
}

// A plan that only just meets the bound may have no energy to spare, and is then kept as it is.
Attempt thriftier(Search& search, Attempt within_bound) {
  Attempt thrifty = within_bound;
  thrifty.cost.save_energy();
  search.solve(thrifty, Search::kLeastGain / 5);
  const bool has_strayed =
      thrifty.outcome == PlanSummary::Outcome::kNoneFound ||
      (thrifty.has_converged() && thrifty.cost.metric() > *search.setup().options.bound);
  return has_strayed ? std::move(within_bound) : std::move(thrifty);
}

Attempt best_attempt(Search& search, PlanSummary& summary) {
  const Setup& setup = search.setup();
  if (setup.options.candidates > 1) return sturdiest_plan(search, summary.candidates);
  if (setup.options.minimise == Aim::kTime) return shortest_plan(search, starts_for(setup));
  Attempt best = search.best_of(starts_for(setup), setup.problem.duration);
  const bool may_save = setup.options.minimise == Aim::kEnergy && best.has_converged() &&
                        best.cost.metric() <= *setup.options.bound;
  return may_save ? thriftier(search, std::move(best)) : std::move(best);
}

std::pair<PlanSummary::Outcome, std::string> verdict_on(const Attempt& attempt,
                                                        const Search& search) {
  using enum PlanSummary::Outcome;
  const PlanOptions& options = search.setup().options;
  if (search.was_called_off()) return {kNotConverged, "the solve was called off"};
  if (attempt.outcome == kNotConverged)
    return {kNotConverged, "the solve did not converge in " + std::to_string(options.iterations) +
                               " iterations: " + attempt.trouble};
  if (attempt.outcome == kNoneFound)
    return {kNoneFound,
            "no plan was found that keeps every limit; in the best, " + attempt.trouble};
  if (!options.bound || attempt.cost.metric() <= *options.bound) return {kConverged, "converged"};
  return {kNoneFound, "no plan was found within the bound of " + figure(*options.bound) +
                          "; the best, of " + figure(attempt.cost.duration_s()) +
                          " s, has a metric of " + figure(attempt.cost.metric())};
}

}  // namespace

PlanSummary plan_trajectories(const PlanProblem& problem, const PlanOptions& options) {
  const auto began = std::chrono::steady_clock::now();
  const Setup setup(problem, options);
  const OptimiserKind& optimiser = optimiser_for(setup);
  Search search(setup, optimiser);
  PlanSummary summary{.optimiser = std::string(optimiser.name),
                      .bandwidth = search.metric().bandwidth()};
  Attempt best = best_attempt(search, summary);

  std::tie(summary.outcome, summary.message) = verdict_on(best, search);
  if (summary.has_converged()) summary.paths = best.cost.paths();
  if (!summary.has_converged()) summary.candidates.clear();
  summary.final_time = best.cost.duration_s();
  summary.metric = best.cost.metric();
  summary.energy = best.cost.energy();
  summary.iterations = search.iterations();
  summary.history = std::move(best.history);
  summary.solve_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  return summary;
}

std::string check_plan(const PlanProblem& problem, const PlanOptions& options) {
  const Setup setup(problem, options);
  const OptimiserKind& optimiser = optimiser_for(setup);
  const Search search(setup, optimiser);
  return std::string(optimiser.name);
}

std::vector<std::string_view> optimiser_names() {
  std::vector<std::string_view> names(kOptimisers.size());
  std::ranges::transform(kOptimisers, names.begin(), &OptimiserKind::name);
  return names;
}

}  // namespace ergoswarm
