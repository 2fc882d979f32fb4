#include "ergoswarm/planner/control/path_cost.h"

#include <cmath>

#include "ergoswarm/planner/control/dither.h"

namespace ergoswarm {

PathCost::PathCost(const CoverageProblem& problem, const Shape& shape)
    : problem_(problem),
      shape_(shape),
      inside_(problem.basis.box().inset(kWallMargin)),
      surplus_(problem.basis.size(), shape.legs),
      states_(shape.segments() + 1),
      commands_(shape.segments()),
      waves_(shape.segments(), Basis::Waves(problem.basis)),
      leg_integrals_(problem.basis.size(), shape.legs),
      residuals_(problem.basis.size(), shape.legs),
      running_sum_(problem.basis.size()) {
  // Beyond a wall lies only the box's mirror image, with nothing to gain, so a soft wall will do.
  constexpr double kWall = 4;
  wall_stiffness_ = kWall * std::pow(shape.segments() * shape.segment_seconds, 2);
}

void PathCost::pose(const State& start, double first_seconds, const Eigen::MatrixXd& surplus) {
  states_[0] = start;
  first_seconds_ = first_seconds;
  surplus_ = surplus;
}

double PathCost::value(const Eigen::VectorXd& x) {
  const auto& [basis, target, dynamics] = problem_;
  double cost = 0;
  for (int i = 0; i < shape_.segments(); ++i) {
    const Point z = free_vector(x, i);
    commands_[i] = z * (2 * dynamics.max_speed() / (1 + z.squaredNorm()));
    states_[i + 1] = dynamics.step(states_[i], commands_[i], seconds(i));
    basis.sample(0.5 * (states_[i].position + states_[i + 1].position), waves_[i]);
    cost += wall_stiffness_ * beyond_wall(states_[i + 1].position).squaredNorm();
  }

  leg_integrals_.setZero();
  for (int i = 0; i < shape_.segments(); ++i) {
    basis.deposit(waves_[i], seconds(i), leg_integrals_.col(i / shape_.segments_per_leg));
  }
  running_sum_.setZero();
  for (int leg = 0; leg < shape_.legs; ++leg) {
    running_sum_ += leg_integrals_.col(leg);
    residuals_.col(leg) = surplus_.col(leg) + running_sum_ - running_sum_[0] * target;
    cost += basis.weights().dot(residuals_.col(leg).cwiseAbs2());
  }
  return cost / 2;
}

void PathCost::gradient(const Eigen::VectorXd& x, Eigen::VectorXd& slope) {
  const auto& [basis, target, dynamics] = problem_;
  const int dimensions = inside_.dimensions;
  const Point wall_slope = (inside_.size().array() > 0).select(inside_.size().cwiseInverse(), 0);
  State by_state;
  running_sum_.setZero();
  for (int i = shape_.segments() - 1; i >= 0; --i) {
    // A segment counts towards its own leg's checkpoint and every later one.
    if ((i + 1) % shape_.segments_per_leg == 0) {
      running_sum_ += residuals_.col(i / shape_.segments_per_leg);
    }
    const Point by_each_end = 0.5 * seconds(i) * basis.gradient(waves_[i], running_sum_);
    by_state.position +=
        by_each_end +
        wall_stiffness_ * beyond_wall(states_[i + 1].position).cwiseProduct(wall_slope);
    const auto by_input = dynamics.step_back(states_[i], commands_[i], seconds(i), by_state);
    by_state = by_input.state;
    by_state.position += by_each_end;

    const Point z = free_vector(x, i);
    const double shrink = 1 / (1 + z.squaredNorm());
    const Point by_z = 2 * dynamics.max_speed() * shrink *
                       (by_input.command - 2 * shrink * z.dot(by_input.command) * z);
    for (int axis = 0; axis < dimensions; ++axis) slope[i * dimensions + axis] = by_z[axis];
  }
}

Point PathCost::free_vector(const Eigen::VectorXd& x, int segment) const {
  const int dimensions = inside_.dimensions;
  const double* z = x.data() + segment * dimensions;
  return {z[0], dimensions > 1 ? z[1] : 0, dimensions > 2 ? z[2] : 0};
}

double PathCost::seconds(int segment) const {
  return segment == 0 ? first_seconds_ : shape_.segment_seconds;
}

// As a share of the box's size along each axis.
Point PathCost::beyond_wall(const Point& position) const {
  const Point beyond = position - inside_.clamp(position);
  return (beyond.array() != 0).select(beyond.cwiseQuotient(inside_.size()), 0);
}

}  // namespace ergoswarm
