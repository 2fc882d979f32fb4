#include "ergoswarm/planner/offline/solver/motion.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace ergoswarm {
namespace {

// At the limit itself a control has no slope.
constexpr double kMostPursuitShare = 0.97;

double share_of(double z) { return 2 * z / (1 + z * z); }
double share_slope(double z) { return 2 * (1 - z * z) / ((1 + z * z) * (1 + z * z)); }

// The factor that takes a share of that length to its z.
double z_per_share(double length) {
  const double kept = std::min(length, kMostPursuitShare);
  return (length > kept ? kept / length : 1) / (1 + std::sqrt(1 - kept * kept));
}

// Its control is its velocity, or with inertia its acceleration.
class Integrator final : public Motion {
 public:
  Integrator(const PlanProblem::Vehicle& vehicle, double speed, bool has_inertia)
      : start_(vehicle.start),
        axes_(start_.size()),
        speed_(speed),
        has_inertia_(has_inertia),
        limits_each_axis_(has_inertia && vehicle.limits.max_accel.size() > 1),
        limits_(Eigen::VectorXd::Constant(axes_,
                                          has_inertia ? vehicle.limits.max_accel.back() : speed)) {
    if (limits_each_axis_) std::ranges::copy(vehicle.limits.max_accel, limits_.begin());
  }

  [[nodiscard]] Eigen::VectorXd start() const override {
    Eigen::VectorXd state = Eigen::VectorXd::Zero(has_inertia_ ? 2 * axes_ : axes_);
    state.head(axes_) = start_;
    return state;
  }

  [[nodiscard]] int controls() const override { return static_cast<int>(axes_); }
  [[nodiscard]] bool has_inertia() const override { return has_inertia_; }
  [[nodiscard]] double top_speed() const override { return speed_; }

  [[nodiscard]] double cruise_speed(double bend) const override {
    return has_inertia_ ? std::min(speed_, std::sqrt(limits_.minCoeff() * bend)) : speed_;
  }

  [[nodiscard]] double braking_s(double speed) const override {
    return has_inertia_ ? speed / limits_.minCoeff() : 0;
  }

  [[nodiscard]] double least_seconds(const In& offset) const override {
    const Eigen::VectorXd squares = offset.cwiseQuotient(limits_);
    const double accelerating =
        2 * std::sqrt(limits_each_axis_ ? squares.cwiseAbs().maxCoeff() : squares.norm());
    return std::max(offset.norm() / speed_, has_inertia_ ? accelerating : 0);
  }

  void step(const In& state, const In& z, double seconds, Out next) const override {
    const double shrink = 2 / (1 + z.squaredNorm());
    for (Eigen::Index axis = 0; axis < axes_; ++axis) {
      const double change =
          seconds * limits_[axis] * (limits_each_axis_ ? share_of(z[axis]) : shrink * z[axis]);
      next[axis] =
          state[axis] + (has_inertia_ ? seconds * (state[axes_ + axis] + change / 2) : change);
      if (has_inertia_) next[axes_ + axis] = state[axes_ + axis] + change;
    }
  }

  void step_back(const In& /*state*/, const In& z, double seconds, const In& by_next,
                 double by_effort, Out by_state, Out by_z) const override {
    const double shrink = 2 / (1 + z.squaredNorm());
    double along = 0;
    for (Eigen::Index axis = 0; axis < axes_; ++axis) {
      by_state[axis] = by_next[axis];
      if (has_inertia_) by_state[axes_ + axis] = by_next[axes_ + axis] + seconds * by_next[axis];
      const double by_change =
          has_inertia_ ? by_next[axes_ + axis] + seconds / 2 * by_next[axis] : by_next[axis];
      by_z[axis] = seconds * limits_[axis] * by_change +
                   2 * by_effort * (limits_each_axis_ ? share_of(z[axis]) : shrink * z[axis]);
      along += by_z[axis] * z[axis];
    }
    for (Eigen::Index axis = 0; axis < axes_; ++axis) {
      by_z[axis] = limits_each_axis_ ? by_z[axis] * share_slope(z[axis])
                                     : shrink * (by_z[axis] - shrink * along * z[axis]);
    }
  }

  [[nodiscard]] double effort(const In& z) const override {
    return limits_each_axis_ ? z.unaryExpr(&share_of).squaredNorm()
                             : std::pow(share_of(z.norm()), 2);
  }

  [[nodiscard]] Eigen::VectorXd pursue(const In& state, const In& velocity,
                                       double seconds) const override {
    Eigen::VectorXd shares =
        velocity / std::max(1.0, velocity.norm() / (kMostPursuitShare * speed_));
    if (has_inertia_) shares = (shares - state.tail(axes_)) / seconds;
    shares.array() /= limits_.array();
    if (!limits_each_axis_) return shares * z_per_share(shares.norm());
    shares /= std::max(1.0, shares.cwiseAbs().maxCoeff());
    return shares.cwiseProduct(shares.cwiseAbs().unaryExpr(&z_per_share));
  }

 private:
  Eigen::VectorXd start_;
  Eigen::Index axes_;
  double speed_;
  bool has_inertia_;
  bool limits_each_axis_;
  Eigen::VectorXd limits_;
};

// Its state ends with its heading. Its controls are its turn and, if it can stop, its speed. Each
// step is an arc.
class Steered final : public Motion {
 public:
  Steered(const PlanProblem::Vehicle& vehicle, double speed, bool can_stop)
      : start_(vehicle.start[0], vehicle.start[1], vehicle.heading),
        speed_(speed),
        turn_rate_(vehicle.limits.max_turn_rate),
        can_stop_(can_stop) {}

  [[nodiscard]] Eigen::VectorXd start() const override { return start_; }
  [[nodiscard]] int controls() const override { return can_stop_ ? 2 : 1; }
  [[nodiscard]] double top_speed() const override { return speed_; }
  [[nodiscard]] double cruise_speed(double bend) const override {
    return can_stop_ ? std::min(speed_, turn_rate_ * bend) : speed_;
  }
  [[nodiscard]] double loiter_radius() const override {
    return can_stop_ ? 0 : speed_ / turn_rate_;
  }

  void step(const In& state, const In& z, double seconds, Out next) const override {
    const double half_turn = seconds * turn_rate_ * share_of(z[0]) / 2;
    const double chord = seconds * speed_ * pace(z) * chord_share(half_turn);
    const double course = state[2] + half_turn;
    next << state[0] + chord * std::cos(course), state[1] + chord * std::sin(course),
        course + half_turn;
  }

  void step_back(const In& state, const In& z, double seconds, const In& by_next, double by_effort,
                 Out by_state, Out by_z) const override {
    const double half_turn = seconds * turn_rate_ * share_of(z[0]) / 2;
    const Spot ahead(std::cos(state[2] + half_turn), std::sin(state[2] + half_turn));
    const double by_chord = seconds * speed_ * by_next.head<2>().dot(ahead);
    const double by_course =
        seconds * speed_ * pace(z) * chord_share(half_turn) * by_next.head<2>().dot(left_of(ahead));
    by_state << by_next[0], by_next[1], by_next[2] + by_course;
    const double by_half_turn =
        2 * by_next[2] + by_course + by_chord * pace(z) * chord_slope(half_turn);
    by_z[0] = (seconds * turn_rate_ / 2 * by_half_turn + 2 * by_effort * share_of(z[0])) *
              share_slope(z[0]);
    if (can_stop_)
      by_z[1] =
          (by_chord * chord_share(half_turn) + 2 * by_effort * pace(z)) * share_slope(z[1]) / 2;
  }

  [[nodiscard]] double effort(const In& z) const override {
    return std::pow(share_of(z[0]), 2) + (can_stop_ ? pace(z) * pace(z) : 0);
  }

  [[nodiscard]] Eigen::VectorXd pursue(const In& state, const In& velocity,
                                       double seconds) const override {
    const double turn =
        std::remainder(std::atan2(velocity[1], velocity[0]) - state[2], 2 * std::numbers::pi);
    const Eigen::Vector2d shares(turn / (seconds * turn_rate_),
                                 2 * velocity.norm() / speed_ * std::max(0.0, std::cos(turn)) - 1);
    return shares.cwiseProduct(shares.cwiseAbs().unaryExpr(&z_per_share)).head(controls());
  }

 private:
  [[nodiscard]] double pace(const In& z) const { return can_stop_ ? (1 + share_of(z[1])) / 2 : 1; }
  [[nodiscard]] static double chord_share(double half) {
    return std::abs(half) < 1e-4 ? 1 - half * half / 6 : std::sin(half) / half;
  }
  [[nodiscard]] static double chord_slope(double half) {
    return std::abs(half) < 1e-4 ? -half / 3 : (std::cos(half) - chord_share(half)) / half;
  }

  Eigen::Vector3d start_;
  double speed_;
  double turn_rate_;
  bool can_stop_;
};

}  // namespace

std::unique_ptr<Motion> make_motion(const PlanProblem::Vehicle& vehicle) {
  const Dynamics::Limits& limits = vehicle.limits;
  const auto axes = static_cast<size_t>(vehicle.start.size());
  if (limits.max_accel.size() > 1 && limits.max_accel.size() != axes) {
    throw std::invalid_argument("max_accel must be one number, or one for each axis");
  }
  // The model checks the limits, though only for three axes.
  Dynamics::Limits weakest = limits;
  if (!limits.max_accel.empty()) weakest.max_accel = {std::ranges::min(limits.max_accel)};
  const std::unique_ptr<Dynamics> dynamics = make_dynamics(vehicle.dynamics, weakest);
  const DynamicsModel& model =
      *std::ranges::find(dynamics_models(), vehicle.dynamics, &DynamicsModel::name);
  const double speed = limits.max_speed - limits.wind.norm();
  if (!model.needs_max_turn_rate)
    return std::make_unique<Integrator>(vehicle, speed, model.needs_max_accel);

  const bool can_stop = dynamics->loiter_radius() == 0;
  if (axes != 2) throw std::invalid_argument(vehicle.dynamics + " moves in two dimensions only");
  if (!can_stop && !limits.wind.isZero(0))
    throw std::invalid_argument("a fixed wing is planned for in calm air only; leave out the wind");
  return std::make_unique<Steered>(vehicle, speed, can_stop);
}

}  // namespace ergoswarm
