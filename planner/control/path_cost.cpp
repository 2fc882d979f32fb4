#include "ergoswarm/planner/control/path_cost.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/control/obstacles/corridor.h"

namespace ergoswarm {

PathCost::PathCost(const CoverageProblem& problem, const Shape& shape)
    : dynamics_(problem.dynamics),
      basis_(problem.basis, problem.target),
      shape_(shape),
      inside_(problem.basis.box().inset(kWallMargin)),
      axis_scales_(problem.basis.proportions().cwiseSqrt()),
      surplus_(basis_.size(), shape.legs),
      states_(shape.segments() + 1),
      wishes_(shape.segments()),
      by_position_(shape.segments() + 1),
      waves_(shape.segments(), basis_.make_waves()),
      by_midpoint_(shape.segments()),
      leg_integrals_(basis_.size(), shape.legs),
      pulls_(basis_.size(), shape.legs),
      running_sum_(basis_.size()) {
  // Beyond a wall lies only the box's mirror image, with nothing to gain, so a soft wall will do.
  constexpr double kWall = 4;
  wall_stiffness_ = kWall * std::pow(shape.segments() * shape.segment_seconds, 2);
}

void PathCost::pose(const State& start, double first_seconds, const Eigen::MatrixXd& surplus) {
  states_[0] = start;
  first_seconds_ = first_seconds;
  basis_.convert(surplus, surplus_);
  corridor_ = nullptr;
}

void PathCost::confine(const Corridor& corridor, double firmness) {
  corridor_ = &corridor;
  // Beyond a corridor there can be much to gain, and the more the greater the surplus is.
  constexpr double kPerSurplus = 0.06;
  constexpr double kLeast = 0.02;
  const double horizon_s = segments() * shape_.segment_seconds;
  const double surplus_s = std::sqrt(basis_.weights().dot(surplus_.col(0).cwiseAbs2()));
  corridor_stiffness_ =
      firmness * horizon_s * (kLeast * horizon_s + kPerSurplus * surplus_s) / (stride() * stride());
}

Point PathCost::set_wish(Eigen::VectorXd& x, int segment, const Point& wish) const {
  // At the limit itself the speed has no slope, and could not be lowered again.
  constexpr double kFastest = 0.995;
  const double share = wish.norm() / dynamics_.max_speed();
  const double wanted = dynamics_.loiter_radius() > 0 ? kFastest : std::min(share, kFastest);
  const Point direction = wish.normalized();
  const int dimensions = inside_.dimensions;
  x.segment(segment * dimensions, dimensions) =
      (direction * wanted / (1 + std::sqrt(1 - wanted * wanted)))
          .head(dimensions)
          .cwiseQuotient(axis_scales_.head(dimensions));
  return direction * wanted * dynamics_.max_speed();
}

double PathCost::value(const Eigen::VectorXd& x) {
  for (int i = 0; i < shape_.segments(); ++i) {
    const Point z = free_vector(x, i);
    wishes_[i] = z * (2 * dynamics_.max_speed() / (1 + z.squaredNorm()));
  }
  for (int i = 0; i < shape_.segments(); ++i) {
    states_[i + 1] = dynamics_.sketch(states_[i], wishes_[i], seconds(i));
  }
  // In loops of their own, the segments do not wait for each other.
  for (int i = 0; i < shape_.segments(); ++i) {
    basis_.sample(0.5 * (states_[i].position + states_[i + 1].position), waves_[i]);
  }
  double cost = charge_for_straying();

  leg_integrals_.setZero();
  running_sum_.setZero();
  for (int leg = 0, i = 0; leg < shape_.legs; ++leg) {
    auto integral = leg_integrals_.col(leg);
    for (; i < (leg + 1) * shape_.segments_per_leg; ++i) {
      basis_.deposit(waves_[i], seconds(i), integral);
    }
    running_sum_ += integral - integral[0] * basis_.target();
    pulls_.col(leg) = basis_.weights().cwiseProduct(surplus_.col(leg) + running_sum_);
    cost += running_sum_.dot(pulls_.col(leg) - 0.5F * basis_.weights().cwiseProduct(running_sum_));
  }
  return cost;
}

void PathCost::gradient(const Eigen::VectorXd& x, Eigen::VectorXd& slope) {
  // A segment counts towards its own leg's checkpoint and every later one.
  running_sum_.setZero();
  for (int leg = shape_.legs - 1, i = shape_.segments() - 1; leg >= 0; --leg) {
    running_sum_ += pulls_.col(leg);
    for (; i >= leg * shape_.segments_per_leg; --i) {
      by_midpoint_[i] = basis_.gradient(waves_[i], running_sum_);
    }
  }

  const int dimensions = inside_.dimensions;
  State by_state;
  for (int i = shape_.segments() - 1; i >= 0; --i) {
    const Point by_each_end = 0.5 * seconds(i) * by_midpoint_[i];
    by_state.position += by_each_end + by_position_[i + 1];
    const auto by_input = dynamics_.sketch_back(states_[i], wishes_[i], seconds(i), by_state);
    by_state = by_input.state;
    by_state.position += by_each_end;

    const Point z = free_vector(x, i);
    const double shrink = 1 / (1 + z.squaredNorm());
    const Point by_z = 2 * dynamics_.max_speed() * shrink *
                       (by_input.command - 2 * shrink * z.dot(by_input.command) * z);
    for (int axis = 0; axis < dimensions; ++axis)
      slope[i * dimensions + axis] = axis_scales_[axis] * by_z[axis];
  }
}

double PathCost::prospect() const {
  constexpr double kMostHorizons = 3;
  const auto last = leg_integrals_.rightCols<1>();
  const Eigen::VectorXf each_leg = last - last[0] * basis_.target();
  const double slope = each_leg.dot(pulls_.rightCols<1>());
  const double curvature = each_leg.cwiseAbs2().dot(basis_.weights());
  if (slope >= 0 || curvature <= 0) return 0;
  const double legs = std::min(-slope / curvature, kMostHorizons * shape_.legs);
  // Each further leg would end in a checkpoint of its own.
  return legs * legs * (slope / 2 + legs * curvature / 6);
}

double PathCost::charge_for_straying() {
  const Point wall_slope = wall_stiffness_ * basis_.inverse_size();
  double cost = 0;
  for (int i = 1; i <= segments(); ++i) {
    const Point& position = states_[i].position;
    const Point beyond = beyond_wall(position);
    cost += 0.5 * wall_stiffness_ * beyond.squaredNorm();
    by_position_[i] = beyond.cwiseProduct(wall_slope);
    if (corridor_ == nullptr) continue;
    Point slope = Point::Zero();
    cost += corridor_stiffness_ * corridor_->excess(i - 1, position, slope);
    if (i < segments()) cost += corridor_stiffness_ * corridor_->excess(i, position, slope);
    by_position_[i] += corridor_stiffness_ * slope;
  }
  return cost;
}

Point PathCost::free_vector(const Eigen::VectorXd& x, int segment) const {
  const int dimensions = inside_.dimensions;
  const double* z = x.data() + segment * dimensions;
  return Point(z[0], dimensions > 1 ? z[1] : 0, dimensions > 2 ? z[2] : 0)
      .cwiseProduct(axis_scales_);
}

double PathCost::seconds(int segment) const {
  return segment == 0 ? first_seconds_ : shape_.segment_seconds;
}

// As a share of the box's size along each axis.
Point PathCost::beyond_wall(const Point& position) const {
  return (position - inside_.clamp(position)).cwiseProduct(basis_.inverse_size());
}

}  // namespace ergoswarm
