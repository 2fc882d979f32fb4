#include "ergoswarm/planner/offline/solver/course.h"

#include <utility>

#include <Eigen/Cholesky>

namespace ergoswarm {

Course::Course(const Motion& motion, Eigen::MatrixXd first_controls, double step_s)
    : motion_(&motion),
      controls_(std::move(first_controls)),
      states_(motion.start().replicate(1, controls_.cols() + 1)) {
  for (Eigen::Index k = 0; k < controls_.cols(); ++k)
    motion.step(states_.col(k), controls_.col(k), step_s, states_.col(k + 1));
  by_states.setZero(states_.rows(), states_.cols());
  stiffness.setZero(states_.rows(), states_.size());
  gains_.resize(controls_.rows(), states_.rows() * controls_.cols());
  scales_.resize(controls_.rows(), controls_.size());
}

// The Riccati sweep. It works with the transposes of the Jacobians, as step_back() gives those.
void Course::settle(double step_s, double control_stiffness) {
  settled_controls_ = controls_;
  settled_states_ = states_;
  const Eigen::Index n = states_.rows();
  const Eigen::Index m = controls_.rows();
  const Eigen::MatrixXd unit = Eigen::MatrixXd::Identity(n, n);
  Eigen::MatrixXd to_go = stiffness.rightCols(n);
  Eigen::MatrixXd a(n, n), b(m, n), a_to_go(n, n), b_to_go(m, n), hessian(m, m), coupling(m, n);
  Eigen::LLT<Eigen::MatrixXd> root(m);
  for (Eigen::Index k = controls_.cols(); k-- > 0;) {
    for (Eigen::Index i = 0; i < n; ++i)
      motion_->step_back(states_.col(k), controls_.col(k), step_s, unit.col(i), 0, a.col(i),
                         b.col(i));
    b_to_go.noalias() = b * to_go;
    hessian.noalias() = b_to_go * b.transpose();
    hessian.diagonal().array() += control_stiffness;
    root.compute(hessian);
    auto scale = scales_.middleCols(k * m, m);
    scale.setIdentity();
    for (auto column : scale.colwise()) root.matrixU().solveInPlace(column);
    hessian.noalias() = scale * scale.transpose();
    coupling.noalias() = b_to_go * a.transpose();
    auto gain = gains_.middleCols(k * n, n);
    gain.noalias() = -hessian * coupling;

    // In this form rounding cannot make it indefinite.
    a.noalias() += gain.transpose() * b;
    a_to_go.noalias() = a * to_go;
    to_go = stiffness.middleCols(k * n, n);
    to_go.noalias() += a_to_go * a.transpose();
    to_go.noalias() += control_stiffness * gain.transpose() * gain;
  }
}

// The blocks are tiny, and plain loops over them are several times as quick as Eigen's products.
void Course::fly(const Motion::In& change, double step_s) {
  const Eigen::Index n = states_.rows();
  const Eigen::Index m = controls_.rows();
  for (Eigen::Index k = 0; k < controls_.cols(); ++k) {
    for (Eigen::Index i = 0; i < m; ++i) {
      double control = settled_controls_(i, k);
      for (Eigen::Index j = i; j < m; ++j) control += scales_(i, k * m + j) * change[k * m + j];
      for (Eigen::Index j = 0; j < n; ++j)
        control += gains_(i, k * n + j) * (states_(j, k) - settled_states_(j, k));
      controls_(i, k) = control;
    }
    motion_->step(states_.col(k), controls_.col(k), step_s, states_.col(k + 1));
  }
}

void Course::carry_back(double step_s, double by_effort, Motion::Out by_change) {
  const Eigen::Index n = states_.rows();
  const Eigen::Index m = controls_.rows();
  const double by_each_effort = by_effort / static_cast<double>(controls_.cols());
  Eigen::VectorXd by_next = by_states.rightCols<1>();
  Eigen::VectorXd by_state(n), by_control(m);
  for (Eigen::Index k = controls_.cols(); k-- > 0;) {
    motion_->step_back(states_.col(k), controls_.col(k), step_s, by_next, by_each_effort, by_state,
                       by_control);
    for (Eigen::Index j = 0; j < m; ++j) {
      double slope = 0;
      for (Eigen::Index i = 0; i <= j; ++i) slope += scales_(i, k * m + j) * by_control[i];
      by_change[k * m + j] = slope;
    }
    for (Eigen::Index j = 0; j < n; ++j) {
      double slope = by_state[j] + by_states(j, k);
      for (Eigen::Index i = 0; i < m; ++i) slope += gains_(i, k * n + j) * by_control[i];
      by_next[j] = slope;
    }
  }
}

double Course::mean_effort() const {
  double sum = 0;
  for (const auto control : controls_.colwise()) sum += motion_->effort(control);
  return sum / static_cast<double>(controls_.cols());
}

}  // namespace ergoswarm
