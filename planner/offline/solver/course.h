#pragma once

#include "ergoswarm/planner/offline/solver/motion.h"

namespace ergoswarm {

/// One vehicle's trajectory, and the linear-quadratic regulator about it.
///
/// A change w to it is flown as in iLQR's forward pass, uₖ = ūₖ + Kₖ(xₖ − x̄ₖ) + Sₖwₖ, where K is
/// the regulator's gain and SSᵀ the inverse of its control Hessian. In w the regulator's cost is
/// ½|w|². So a step down any cost's slope in w is the iLQR step for that cost, and one along a
/// field of wished displacements is the LQ flow-matching step. The feedback also keeps a long path
/// from swinging.
class Course {
 public:
  /// Keeps a reference to the motion. There is a column of controls for each step.
  Course(const Motion& motion, Eigen::MatrixXd first_controls, double step_s);

  /// Makes the trajectory last flown the one that changes are made to, with a new regulator. That
  /// charges `stiffness` for each state's change, and `control_stiffness` for each control's.
  void settle(double step_s, double control_stiffness);

  void fly(const Motion::In& change, double step_s);

  /// From `by_states`, for the change last flown.
  void carry_back(double step_s, double by_effort, Motion::Out by_change);

  [[nodiscard]] const Motion& motion() const { return *motion_; }
  [[nodiscard]] Eigen::Index variables() const { return controls_.size(); }
  /// These are of the trajectory last flown.
  [[nodiscard]] const Eigen::MatrixXd& states() const { return states_; }
  [[nodiscard]] double mean_effort() const;

  /// A cost's slope by each state, as if the others did not follow from it.
  Eigen::MatrixXd by_states;
  /// A square for each state, side by side.
  Eigen::MatrixXd stiffness;

 private:
  const Motion* motion_;
  Eigen::MatrixXd controls_;
  Eigen::MatrixXd states_;
  Eigen::MatrixXd settled_controls_;
  Eigen::MatrixXd settled_states_;
  /// A block for each step, side by side.
  Eigen::MatrixXd gains_;
  Eigen::MatrixXd scales_;
};

}  // namespace ergoswarm
