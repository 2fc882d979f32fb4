#pragma once

#include "ergoswarm/planner/control/controller.h"

namespace ergoswarm {

/// Notices a vehicle that keeps moving but only adds to the surplus, as one does that paces behind
/// a wall with its target on the other side.
class Futility {
 public:
  /// Judges each stretch of that many seconds.
  Futility(const CoverageProblem& problem, double seconds)
      : problem_(problem),
        seconds_(seconds),
        waves_(problem.basis),
        integral_(Coefficients::Zero(problem.basis.size())) {}

  void add(const Point& position, double seconds) {
    problem_.basis.sample(position, waves_);
    problem_.basis.deposit(waves_, seconds, integral_);
  }

  /// Whether a stretch has just ended that made a large surplus larger.
  [[nodiscard]] bool is_proven(const Coefficients& surplus) {
    constexpr double kLeastCosine = 0.5;
    constexpr double kLeastRatio = 0.7;
    if (integral_[0] < seconds_) return false;
    const Coefficients scale = problem_.basis.weights().cwiseSqrt();
    const Coefficients own = scale.cwiseProduct(integral_ - integral_[0] * problem_.target);
    const Coefficients all = scale.cwiseProduct(surplus);
    integral_.setZero();
    return all.norm() > kLeastRatio * own.norm() &&
           all.dot(own) > kLeastCosine * all.norm() * own.norm();
  }

 private:
  CoverageProblem problem_;
  double seconds_;
  Basis::Waves waves_;
  Coefficients integral_;
};

}  // namespace ergoswarm
