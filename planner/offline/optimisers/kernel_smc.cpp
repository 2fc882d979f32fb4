#include <tuple>
#include <vector>

#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/metrics/overlap.h"
#include "ergoswarm/planner/offline/solver/search.h"

namespace ergoswarm {
namespace {

// B = ∇(K ∗ (p − q)), where p is the team's past. One narrow K would be blind to the next peak, so
// K is a sum of Gaussians from the bandwidth up. The wide count most, as the Fourier metric's long
// waves do.
Eigen::VectorXd kernel_pull(const Distribution& target, const Points& past, double bandwidth,
                            const Eigen::VectorXd& place) {
  const Points here = place.transpose();
  const Eigen::VectorXd log_weights = target.weights().array().log();
  Points pull = Points::Zero(1, place.size());
  double width = bandwidth;
  do {
    std::ignore = overlap(here, past, equal_log_weights(past), width, width, pull);
    std::ignore = overlap(here, target.samples(), log_weights, width, -width, pull);
    width *= 2;
  } while (width < target.bounds().longest_side());
  return pull.transpose();
}

}  // namespace

// The kernel form of spectral multiscale coverage: a feedback law, flown once. It looks at B from
// where the vehicle could stop, as the Fourier form does.
void solve_by_kernel_smc(Search& search, Attempt& attempt, double /*least_gain*/) {
  const Setup& setup = search.setup();
  const int steps = setup.options.steps;
  const double step_s = attempt.cost.duration_s() / steps;
  const Eigen::VectorXd inset =
      0.01 * (setup.bounds().upper - setup.bounds().lower).array() + setup.problem.clearance;
  Luck luck(setup.options.seed);
  std::vector<Eigen::VectorXd> states;
  std::vector<Eigen::MatrixXd> controls;
  for (const auto& motion : setup.motions) {
    states.push_back(motion->start());
    controls.emplace_back(motion->controls(), steps);
  }
  Points past(0, setup.axes());
  for (int k = 0; k < steps; ++k) {
    past.conservativeResize(past.rows() + setup.team_size(), Eigen::NoChange);
    for (int i = 0; i < setup.team_size(); ++i)
      past.row(k * setup.team_size() + i) = states[i].head(setup.axes());
    for (int i = 0; i < setup.team_size(); ++i) {
      const Motion& motion = *setup.motions[i];
      const double speed = motion.cruise_speed(setup.size / 16);
      const double ahead_s = step_s + 2 * motion.braking_s(speed);
      const Eigen::VectorXd place = states[i].head(setup.axes());
      const Eigen::VectorXd stop =
          motion.has_inertia() ? place + motion.braking_s(speed) / 2 * states[i].tail(setup.axes())
                               : place;
      const Eigen::VectorXd way =
          0.05 * luck.normal(setup.axes(), 1) -
          kernel_pull(setup.problem.target, past, *search.metric().bandwidth(), stop).normalized();
      const Eigen::VectorXd aim = (place + ahead_s * speed * way.normalized())
                                      .cwiseMax(setup.bounds().lower + inset)
                                      .cwiseMin(setup.bounds().upper - inset);
      controls[i].col(k) = motion.pursue(states[i], (aim - place) / ahead_s, step_s);
      motion.step(Eigen::VectorXd(states[i]), controls[i].col(k), step_s, states[i]);
    }
  }
  attempt.cost = TeamCost(setup, search.metric(), controls, attempt.cost.duration_s());
  attempt.history = {{0, attempt.cost.metric(), attempt.cost.duration_s()}};
  attempt.trouble = attempt.cost.fault();
  attempt.outcome =
      attempt.trouble.empty() ? PlanSummary::Outcome::kConverged : PlanSummary::Outcome::kNoneFound;
}

}  // namespace ergoswarm
