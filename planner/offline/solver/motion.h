#pragma once

#include <memory>

#include "ergoswarm/planner/offline/plan.h"

namespace ergoswarm {

/// A vehicle as offline plans see it. Where a Dynamics is told a velocity and finds its own way
/// there, this is given the speed, acceleration or turn itself, which makes for far smoother
/// problems.
///
/// A control is a free vector z, of which the share of the limit is 2z / (1 + |z|²), as in
/// PathCost. A state begins with the position.
class Motion {
 public:
  using In = Eigen::Ref<const Eigen::VectorXd>;
  using Out = Eigen::Ref<Eigen::VectorXd>;

  virtual ~Motion() = default;

  [[nodiscard]] virtual Eigen::VectorXd start() const = 0;
  [[nodiscard]] virtual int controls() const = 0;
  /// Whether the state goes on with a velocity, which must be kept under top_speed().
  [[nodiscard]] virtual bool has_inertia() const { return false; }
  [[nodiscard]] virtual double top_speed() const = 0;
  /// What it makes among bends of that size.
  [[nodiscard]] virtual double cruise_speed(double /*bend*/) const { return top_speed(); }
  [[nodiscard]] virtual double braking_s(double /*speed*/) const { return 0; }
  /// No trip from rest to rest over that offset is quicker.
  [[nodiscard]] virtual double least_seconds(const In& offset) const {
    return offset.norm() / top_speed();
  }
  /// Of its tightest circle. It is 0 if the vehicle can stop.
  [[nodiscard]] virtual double loiter_radius() const { return 0; }

  virtual void step(const In& state, const In& control, double seconds, Out next) const = 0;

  /// Carries a cost's slope by the result of step() back to its inputs. It adds `by_effort` times
  /// the slope of effort().
  virtual void step_back(const In& state, const In& control, double seconds, const In& by_next,
                         double by_effort, Out by_state, Out by_control) const = 0;

  /// The sum of the squared shares of its limits.
  [[nodiscard]] virtual double effort(const In& control) const = 0;

  /// A control that takes it towards that velocity, a little short of its limits.
  [[nodiscard]] virtual Eigen::VectorXd pursue(const In& state, const In& velocity,
                                               double seconds) const = 0;
};

/// Throws std::invalid_argument if the vehicle's model, limits and dimensions do not fit together.
[[nodiscard]] std::unique_ptr<Motion> make_motion(const PlanProblem::Vehicle& vehicle);

}  // namespace ergoswarm
