#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {

class Roadmap;

/// What an agent means to cover next, as coefficients alone.
struct Plan {
  /// When each leg ends, in seconds after the plan was made.
  std::vector<double> leg_ends;
  /// A column for each leg: the mean of each basis function along it.
  Eigen::MatrixXd leg_means;
};

/// Steers one vehicle so that the surplus, ∫ (f(x(t)) − φ) dt, stays small. Divided by the time
/// covered, the surplus is the error that the Fourier metric squares. Surpluses add, so a team is
/// steered by giving each controller the sum of everyone's.
///
/// Call replan() at least every replan_interval(), and steer() at every time step.
class Controller {
 public:
  struct Options {
    /// Seconds between calls of steer().
    double time_step = 0.1;
    /// Seconds between the plans that teammates get to see. A plan should outlast two.
    double sharing_period = 1;
    /// Seconds to look ahead. By default it follows from the box, the modes and the speed.
    std::optional<double> horizon;
    /// Bounds the cost of a replan.
    int iterations = 12;
    /// Breaks symmetries. Give each teammate its own.
    std::uint64_t seed = 0;
  };

  virtual ~Controller() = default;

  [[nodiscard]] virtual double replan_interval() const = 0;

  /// The moments, in seconds from now, at which the next replan() weighs the surplus.
  [[nodiscard]] virtual std::span<const double> checkpoints() = 0;

  /// `surplus` has a column for each checkpoint: the surplus expected then from all that is not
  /// this vehicle's own future. For a vehicle alone, every column is its surplus so far.
  virtual void replan(const State& state, const Eigen::MatrixXd& surplus) = 0;

  /// The velocity to command for the next time step. It allocates nothing. Only a SafetyFilter
  /// makes sure that it is clear of walls and other vehicles.
  [[nodiscard]] virtual Point steer(const State& state) = 0;

  /// Tells it that the last command had to be changed. One that gets nowhere finds another way.
  virtual void hindered() {}

  /// As of the last replan(). It has no legs if the method does not look ahead.
  [[nodiscard]] virtual const Plan& plan() const = 0;
};

/// What a controller works on. It keeps these references, so they must outlive it.
struct CoverageProblem {
  const Basis& basis;
  const Coefficients& target;
  const Dynamics& dynamics;
  /// Null if there are no obstacles in the box.
  const Roadmap* roadmap = nullptr;
};

struct ControlMethod {
  std::string_view name;
  std::unique_ptr<Controller> (*make)(const CoverageProblem&, const Controller::Options&);
};

/// The first is the default.
[[nodiscard]] std::span<const ControlMethod> control_methods();

/// Throws std::invalid_argument for an unknown method, or options that are not positive.
[[nodiscard]] std::unique_ptr<Controller> make_controller(std::string_view method,
                                                          const CoverageProblem& problem,
                                                          const Controller::Options& options = {});

}  // namespace ergoswarm
