#pragma once

#include <algorithm>
#include <tuple>

#include "ergoswarm/planner/offline/solver/team_cost.h"

namespace ergoswarm {

/// Moves a plan along a field, as nearly as its dynamics let it. A field need not be any value's
/// slope, so there is no line search: the steps lengthen while the field keeps its direction, and
/// shorten when it turns back.
class FlowStep {
 public:
  explicit FlowStep(const TeamCost& cost)
      : change_(cost.variables()), drift_(cost.variables()), slope_(cost.variables()) {
    restart();
  }

  /// After the cost has settled.
  void restart() {
    change_.setZero();
    drift_.setZero();
    move_ = std::min(kLongestMove, 3 * move_);
  }

  void take(TeamCost& cost) {
    constexpr double kMomentum = 0.8;
    cost.gradient(change_, slope_);
    slope_.normalize();
    const bool has_overshot = slope_.dot(drift_) > 0;
    move_ = std::min(kLongestMove, move_ * (has_overshot ? 0.6 : 1.1));
    drift_ = (has_overshot ? 0 : kMomentum) * drift_ - TeamCost::length_of_move(move_) * slope_;
    change_ += drift_;
    std::ignore = cost.value(change_);
  }

 private:
  /// As shares of the longest side.
  static constexpr double kLongestMove = 2e-3;
  double move_ = kLongestMove;
  Eigen::VectorXd change_;
  Eigen::VectorXd drift_;
  Eigen::VectorXd slope_;
};

}  // namespace ergoswarm
