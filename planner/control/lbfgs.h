#pragma once

#include <Eigen/Core>

namespace ergoswarm {

class Objective {
 public:
  virtual ~Objective() = default;

  [[nodiscard]] virtual double value(const Eigen::VectorXd& x) = 0;

  /// The gradient at the point last given to value(). A rejected step never pays for one.
  virtual void gradient(const Eigen::VectorXd& x, Eigen::VectorXd& slope) = 0;
};

/// Limited-memory BFGS with a backtracking line search, for a control loop: its work is bounded,
/// and it allocates only when it is made.
class Lbfgs {
 public:
  explicit Lbfgs(int variables);

  /// Improves `x` with at most `iterations` gradients and twice as many values, after one of each
  /// at the start. The first step is `first_step` long, as no curvature is known yet. `x` never
  /// gets worse.
  void minimise(Objective& objective, Eigen::VectorXd& x, int iterations, double first_step);

 private:
  static constexpr int kMemory = 8;

  void choose_direction(int pairs);

  Eigen::MatrixXd steps_;
  Eigen::MatrixXd slope_changes_;
  Eigen::Matrix<double, kMemory, 1> curvatures_;
  Eigen::VectorXd slope_, next_slope_, direction_, trial_;
};

}  // namespace ergoswarm
