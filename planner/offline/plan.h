#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/planner/dynamics/dynamics.h"
#include "ergoswarm/planner/offline/ergodic_metric.h"
#include "ergoswarm/planner/space/plane.h"

// Whole trajectories for a team, found before it sets off.
namespace ergoswarm {

struct PlanProblem {
  struct Vehicle {
    /// One of dynamics_models(). The integrators move in any number of dimensions, and the rest in
    /// two.
    std::string dynamics = "single_integrator";
    /// In a wind it keeps to the speed that it makes upwind.
    Dynamics::Limits limits;
    /// It starts at rest.
    Eigen::VectorXd start;
    /// In radians anticlockwise from the first axis.
    double heading = 0;
    /// Where it is to end. A double integrator ends at rest there.
    std::optional<Eigen::VectorXd> goal;
    /// For messages.
    std::string name;
  };

  /// Two vehicles, by their places in the list, that must keep apart.
  struct Separation {
    int one;
    int other;
    double distance;
  };

  /// All stay inside its bounds.
  Distribution target;
  std::vector<Vehicle> vehicles;
  /// In seconds. If time is minimised, it is the most that may be taken.
  double duration = 0;
  /// As for FreeSpace, on the first two axes. With none, there are no keep-outs.
  std::vector<Ring> free_ground;
  /// From the bounds and the keep-outs.
  double clearance = 0;
  std::vector<Separation> separations;
};

struct PlanOptions {
  enum class Aim { kMetric, kTime, kEnergy };

  /// One of metric_kinds(), and its settings. Their `points` is filled in.
  std::string metric = "fourier";
  ErgodicMetric::Options metric_options;
  /// One of optimiser_names(). By default `ilqr`, or `nlp` if the problem needs it.
  std::string optimiser;
  /// Energy is the mean square of each control as a share of its limit.
  Aim minimise = Aim::kMetric;
  /// The most that the metric may be. Only time and energy need one.
  std::optional<double> bound;
  int steps = 100;
  /// For each solve. One that has not settled by then has not converged.
  int iterations = 20'000;
  /// How many first guesses are tried. By default, more for a smaller problem.
  std::optional<int> starts;
  /// The share of its room from a keep-out or a teammate that a vehicle may give up in one step.
  double barrier_rate = 0.5;
  /// With more than 1, Stein variational descent finds so many unlike plans. That is chosen which
  /// does best when the vehicles stray from it.
  int candidates = 1;
  /// The standard deviation of that straying on each axis. By default, 2% of the longest side.
  std::optional<double> disturbance;
  std::uint64_t seed = 1;
  /// Is called now and then with the iterations so far. If it returns false, the solve gives up.
  std::function<bool(int iterations)> carry_on;
};

struct PlanSummary {
  enum class Outcome {
    /// It has settled, and keeps every limit.
    kConverged,
    /// It ran out of iterations, or was told to give up.
    kNotConverged,
    /// It settled on nothing that keeps every limit. The search is local, so something may.
    kNoneFound,
  };

  struct Progress {
    int iterations;
    double metric;
    double final_time;
  };

  struct Candidate {
    std::vector<Points> paths;
    double metric;
    /// Under the sampled disturbances: the mean metric in the worst quarter of them, and the share
    /// of them in which a vehicle left the free space or came too near another.
    double disturbed_metric;
    double breach_share;
  };

  Outcome outcome = Outcome::kNotConverged;
  /// Why it ended, as a sentence without its full stop.
  std::string message;
  /// For each vehicle, its position at each of steps + 1 equally spaced times. **Empty unless it
  /// converged.**
  std::vector<Points> paths;
  double final_time = 0;
  double metric = 0;
  double energy = 0;
  std::string optimiser;
  std::optional<double> bandwidth;
  /// Of all solves together.
  int iterations = 0;
  double solve_seconds = 0;
  /// Of the solves that led to the plan.
  std::vector<Progress> history;
  /// Those that converged, the chosen one first. Empty unless several were asked for.
  std::vector<Candidate> candidates;

  [[nodiscard]] bool has_converged() const { return outcome == Outcome::kConverged; }
};

/// Throws std::invalid_argument, with the reason, for input that is malformed, a pairing that makes
/// no sense, or a problem that plainly has no solution. Otherwise the same input gives the same
/// plan.
[[nodiscard]] PlanSummary plan_trajectories(const PlanProblem& problem,
                                            const PlanOptions& options = {});

/// Throws as that does, and plans nothing. Returns the optimiser that would be used.
std::string check_plan(const PlanProblem& problem, const PlanOptions& options = {});

[[nodiscard]] std::vector<std::string_view> optimiser_names();

}  // namespace ergoswarm
