#include "ergoswarm/planner/offline/optimisers/candidates.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/optimisers/flow_step.h"
#include "ergoswarm/planner/offline/solver/audit.h"

namespace ergoswarm {
namespace {

// With the likelihood exp(−aim), each plan follows Σⱼ k(xⱼ, x)·∇aim(xⱼ) − ∇ⱼk(xⱼ, x) downhill. The
// kernel's width makes the usual neighbour count for little, so that only plans that are alike
// interact.
std::vector<Points> stein_fields(const std::vector<Attempt>& plans) {
  std::vector<double> squares;
  for (size_t i = 0; i < plans.size(); ++i) {
    for (size_t j = 0; j < i; ++j)
      squares.push_back((plans[i].cost.points() - plans[j].cost.points()).squaredNorm());
  }
  std::ranges::sort(squares);
  const double sharpness = 2 * std::log(plans.size() + 1) / (squares[squares.size() / 2] + 1e-300);
  std::vector<Points> fields;
  for (const Attempt& plan : plans) {
    Points& field =
        fields.emplace_back(Points::Zero(plan.cost.points().rows(), plan.cost.points().cols()));
    for (const Attempt& other : plans) {
      const Points apart = plan.cost.points() - other.cost.points();
      field +=
          std::exp(-sharpness * apart.squaredNorm()) * (other.cost.field() - 2 * sharpness * apart);
    }
  }
  return fields;
}

void descend_together(std::vector<Attempt>& plans) {
  constexpr int kRounds = 3;
  constexpr int kStepsInRound = 20;
  std::vector<FlowStep> steps;
  steps.reserve(plans.size());
  for (const Attempt& plan : plans) steps.emplace_back(plan.cost);
  for (int taken = 0; taken < kRounds * kStepsInRound; ++taken) {
    const std::vector<Points> fields = stein_fields(plans);
    for (size_t i = 0; i < plans.size(); ++i) {
      if (taken % kStepsInRound == 0) {
        plans[i].cost.settle();
        steps[i].restart();
      }
      plans[i].cost.replace_field(fields[i]);
      steps[i].take(plans[i].cost);
    }
  }
}

// Each vehicle strays from its path by a random walk that is pulled back, and that forgets itself
// in a tenth of the flight.
PlanSummary::Candidate put_to_the_test(Search& search, const TeamCost& cost) {
  constexpr int kTrials = 32;
  const Setup& setup = search.setup();
  const double deviation = setup.options.disturbance.value_or(0.02 * setup.size);
  const double memory = std::exp(-10.0 / setup.options.steps);
  PlanSummary::Candidate candidate{cost.paths(), cost.metric()};
  Luck luck(~setup.options.seed);
  std::vector<double> metrics;
  Points points = cost.points();
  Points gradient;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::vector<Points> paths = candidate.paths;
    for (Eigen::Index first = 0; Points & path : paths) {
      Points strays =
          deviation * std::sqrt(1 - memory * memory) * luck.normal(path.rows(), path.cols());
      strays.row(0).setZero();
      for (Eigen::Index k = 1; k < path.rows(); ++k) strays.row(k) += memory * strays.row(k - 1);
      points.middleRows(first, path.rows()) = path += strays;
      first += path.rows();
    }
    metrics.push_back(search.metric().evaluate(points, gradient));
    candidate.breach_share += trespass_in(setup, paths, 0).empty() ? 0 : 1.0 / kTrials;
  }
  std::ranges::sort(metrics, std::greater());
  candidate.disturbed_metric =
      std::accumulate(metrics.begin(), metrics.begin() + kTrials / 4, 0.0) / (kTrials / 4.0);
  return candidate;
}

// A breach comes first, but not for a difference that may be luck.
bool is_sturdier(const PlanSummary::Candidate& one, const PlanSummary::Candidate& other) {
  const auto rank = [](const PlanSummary::Candidate& each) {
    return std::pair(std::ceil(4 * each.breach_share), each.disturbed_metric);
  };
  return rank(one) < rank(other);
}

}  // namespace

Attempt sturdiest_plan(Search& search, std::vector<PlanSummary::Candidate>& candidates) {
  std::vector<Attempt> plans;
  while (std::ssize(plans) < search.setup().options.candidates)
    plans.push_back(search.begin(search.setup().problem.duration));
  descend_together(plans);
  Attempt* chosen = &plans.front();
  for (Attempt& plan : plans) {
    search.solve(plan);
    if (!plan.has_converged()) continue;
    PlanSummary::Candidate candidate = put_to_the_test(search, plan.cost);
    const auto place = std::ranges::upper_bound(candidates, candidate, is_sturdier);
    if (place == candidates.begin()) chosen = &plan;
    candidates.insert(place, std::move(candidate));
  }
  return std::move(*chosen);
}

}  // namespace ergoswarm
