#include "ergoswarm/planner/offline/solver/constraints.h"

#include <algorithm>

namespace ergoswarm {
namespace {

// As a share of the longest side, or of the speed limit.
constexpr double kMargin = 5e-4;
constexpr double kSpeedMargin = 3e-3;

constexpr double kFirmest = 1e10;

}  // namespace

double Constraints::charge(std::vector<Course>& courses, double step_s, bool with_stiffness) {
  cost_ = worst_ = 0;
  crossings_ = 0;
  forces_.clear();
  with_stiffness_ = with_stiffness;
  for (int vehicle = 0; Course & course : courses) {
    keep_in_bounds(course);
    if (course.motion().has_inertia()) keep_under_speed(course);
    if (const auto& goal = setup_->problem.vehicles[vehicle].goal)
      end_at(course, *goal, setup_->cruise_speed(vehicle));
    if (setup_->roadmap) keep_clear(course, step_s);
    ++vehicle;
  }
  for (const auto& [one, other, distance] : setup_->problem.separations)
    keep_apart(courses[one], courses[other], distance);
  if (with_stiffness) settled_crossings_ = crossings_;
  return crossings_ > settled_crossings_ ? HUGE_VAL : cost_;
}

double Constraints::charge_for(double excess, double& cost) {
  constexpr double kWeight = 1e-3;
  cost_ = 0;
  const double force = press(excess, kWeight);
  cost += cost_;
  return force;
}

void Constraints::tighten(bool with_multipliers, bool is_feasible) {
  if (with_multipliers) multipliers_ = forces_;
  const bool is_gaining = with_multipliers && worst_ < 0.5 * worst_before_;
  if (!is_feasible && !is_gaining)
    firmness_ = std::min(kFirmest, firmness_ * (with_multipliers ? 2 : 4));
  worst_before_ = worst_;
}

void Constraints::soften() {
  firmness_ = kSoftest;
  worst_before_ = HUGE_VAL;
}

bool Constraints::is_as_firm_as_it_gets() const { return firmness_ == kFirmest; }

double Constraints::press(double excess, double weight, bool is_equality) {
  const double multiplier = forces_.size() < multipliers_.size() ? multipliers_[forces_.size()] : 0;
  const double firmness = weight * firmness_;
  const double pressure = multiplier + firmness * excess;
  const double force = forces_.emplace_back(is_equality ? pressure : std::max(0.0, pressure));
  if (force != 0 || multiplier != 0)
    cost_ += (force * force - multiplier * multiplier) / (2 * firmness);
  worst_ = std::max(worst_, is_equality ? std::abs(excess) : excess);
  return force;
}

// `normal` is the excess's slope by the part of state k that begins at `first`.
void Constraints::push(Course& course, Eigen::Index k, Eigen::Index first, const auto& normal,
                       double force, double weight) const {
  course.by_states.col(k).segment(first, normal.size()) += force * normal;
  if (!with_stiffness_) return;
  course.stiffness.block(first, k * course.states().rows() + first, normal.size(), normal.size()) +=
      weight * firmness_ * normal * normal.transpose();
}

// The last margin gives way to a goal on the edge.
void Constraints::keep_in_bounds(Course& course) {
  const Eigen::MatrixXd& states = course.states();
  const double weight = 10.0 / setup_->points();
  const double per_size = 1 / setup_->size;
  for (int axis = 0; axis < setup_->axes(); ++axis) {
    const double middle = (setup_->bounds().lower[axis] + setup_->bounds().upper[axis]) / 2;
    const double reach = setup_->bounds().upper[axis] - middle - setup_->problem.clearance;
    for (Eigen::Index k = 1; k < states.cols(); ++k) {
      const double offset = states(axis, k) - middle;
      const double margin = k + 1 < states.cols() ? kMargin : kMargin / 10;
      const double force = press((std::abs(offset) - reach) * per_size + margin, weight);
      if (force > 0)
        push(course, k, axis, Eigen::Vector<double, 1>(std::copysign(per_size, offset)), force,
             weight);
    }
  }
}

void Constraints::keep_under_speed(Course& course) {
  const double weight = 0.1 / setup_->points();
  const double limit = course.motion().top_speed();
  for (Eigen::Index k = 1; k < course.states().cols(); ++k) {
    const auto velocity = course.states().col(k).tail(setup_->axes());
    const double speed = velocity.norm();
    const double force = press(speed / limit - 1 + kSpeedMargin, weight);
    if (force > 0 && speed > 0)
      push(course, k, setup_->axes(), velocity / (speed * limit), force, weight);
  }
}

void Constraints::end_at(Course& course, const Eigen::VectorXd& goal, double cruise_speed) {
  const Eigen::Index last = course.states().cols() - 1;
  for (Eigen::Index i = 0; i < (course.motion().has_inertia() ? 2 : 1) * goal.size(); ++i) {
    const bool is_position = i < goal.size();
    const double unit = is_position ? setup_->size : cruise_speed;
    const double weight = (is_position ? 1.0 : 0.1) / setup_->team_size();
    const double force =
        press((course.states()(i, last) - (is_position ? goal[i] : 0)) / unit, weight, true);
    push(course, last, i, Eigen::Vector<double, 1>(1 / unit), force, weight);
  }
}

// Beyond `enough`, no step can come near enough to matter.
void Constraints::keep_clear(Course& course, double step_s) {
  const FreeSpace& ground = setup_->roadmap->ground();
  const double enough = setup_->problem.clearance + 4 * kMargin * setup_->size +
                        1.2 * course.motion().top_speed() * step_s / setup_->options.barrier_rate;
  rooms_.distances.resize(course.states().cols());
  rooms_.normals.setZero(2, course.states().cols());
  for (Eigen::Index k = 0; k < course.states().cols(); ++k) {
    const Spot spot = course.states().col(k).head<2>();
    const double room = rooms_.distances[k] = ground.clearance({spot.x(), spot.y(), 0}, enough);
    if (!(room < enough)) continue;
    walls_.clear();
    ground.collect_walls({spot, spot}, std::abs(room) + kMargin * setup_->size, walls_);
    const auto away_from = [&](const Wall& wall) { return Spot(spot - wall.nearest_to(spot)); };
    const auto nearest = std::ranges::min_element(
        walls_, {}, [&](const Wall& wall) { return away_from(wall).squaredNorm(); });
    if (nearest != walls_.end())
      rooms_.normals.col(k) = std::copysign(1.0, room) * away_from(*nearest).normalized();
  }
  keep_room(course, nullptr, setup_->problem.clearance);
  keep_off_walls(course);
}

// A soft charge would let a path through a thin wall, and no slope leads back. So within the
// clearance each step also meets a charge that has no upper limit.
void Constraints::keep_off_walls(Course& course) {
  const double weight = 10.0 / setup_->points();
  const double reach = setup_->problem.clearance + kMargin * setup_->size / 2;
  for (Eigen::Index k = 1; k < course.states().cols(); ++k) {
    const Wall step{course.states().col(k - 1).head<2>(), course.states().col(k).head<2>()};
    const double length = step.length();
    if (rooms_.distances[k - 1] + rooms_.distances[k] > length + 2 * reach) continue;
    if (setup_->touches_a_wall(step.from, step.to)) {
      ++crossings_;
      continue;
    }
    // The start cannot be moved.
    if (k == 1) continue;
    walls_.clear();
    setup_->roadmap->ground().collect_walls(step, reach, walls_);
    Wall bridge{step.from, step.from + Spot(reach, 0)};
    for (const Wall& wall : walls_)
      bridge = std::ranges::min(bridge, step.bridge_to(wall), {}, &Wall::length);
    const double gap = bridge.length();
    const double depth = std::log(reach / gap);
    cost_ += weight * depth * depth;
    const Spot slope = 2 * weight * depth * (bridge.to - bridge.from) / (gap * gap);
    const double share = length > 0 ? (bridge.from - step.from).norm() / length : 0;
    course.by_states.col(k - 1).head<2>() += (1 - share) * slope;
    course.by_states.col(k).head<2>() += share * slope;
  }
}

void Constraints::keep_apart(Course& one, Course& other, double distance) {
  rooms_.normals = one.states().topRows(setup_->axes()) - other.states().topRows(setup_->axes());
  rooms_.distances = rooms_.normals.colwise().norm();
  rooms_.normals *= rooms_.distances.cwiseMax(1e-12 * distance).cwiseInverse().asDiagonal();
  keep_room(one, &other, distance);
}

// Each step has a discrete barrier, hₖ ≥ (1 − γ)·hₖ₋₁ for the room h beyond the limit. That alone
// would let it hop over a thin wall, so each of its ends must also have room for half of it.
void Constraints::keep_room(Course& course, Course* other, double limit) {
  const double weight = 10.0 / setup_->points();
  const double per_size = 1 / setup_->size;
  const double kept = 1 - setup_->options.barrier_rate;
  const Eigen::Index axes = rooms_.normals.rows();
  const auto push_both = [&](Eigen::Index k, const auto& normal, double force) {
    push(course, k, 0, normal * per_size, force, weight);
    if (other != nullptr) push(*other, k, 0, normal * -per_size, force, weight);
  };
  Eigen::VectorXd way(axes);
  for (Eigen::Index k = 1; k < rooms_.distances.size(); ++k) {
    const double closing = kept * (rooms_.distances[k - 1] - limit) - (rooms_.distances[k] - limit);
    if (const double force = press(closing * per_size, weight); force > 0) {
      push_both(k - 1, kept * rooms_.normals.col(k - 1), force);
      push_both(k, -rooms_.normals.col(k), force);
    }
    way = (course.states().col(k) - course.states().col(k - 1)).head(axes);
    if (other != nullptr) way -= (other->states().col(k) - other->states().col(k - 1)).head(axes);
    const double needed =
        std::sqrt(limit * limit + way.squaredNorm() / 4 + 1e-12 * setup_->size * setup_->size);
    // The start cannot be moved.
    for (Eigen::Index end = std::max<Eigen::Index>(1, k - 1); end <= k; ++end) {
      const double force = press((needed - rooms_.distances[end]) * per_size + kMargin, weight);
      if (force == 0) continue;
      push_both(end, -rooms_.normals.col(end), force);
      push_both(k, way / (4 * needed), force);
      push_both(k - 1, way / (-4 * needed), force);
    }
  }
}

}  // namespace ergoswarm
