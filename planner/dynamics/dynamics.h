#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "ergoswarm/planner/box.h"

namespace ergoswarm {

struct State {
  Point position = Point::Zero();
  Point velocity = Point::Zero();
};

/// How a vehicle moves. Every model is commanded with the velocity that it should reach, as an
/// autopilot is, and gets there as fast as its limits allow.
class Dynamics {
 public:
  struct Limits {
    double max_speed = 1;
    /// One entry limits the acceleration's length; several limit each axis on its own.
    std::vector<double> max_accel;
  };

  /// A cost's derivatives with respect to the inputs of step().
  struct Sensitivity {
    State state;
    Point command;
  };

  explicit Dynamics(double max_speed) : max_speed_(max_speed) {}
  virtual ~Dynamics() = default;

  [[nodiscard]] double max_speed() const { return max_speed_; }

  /// The longest that it can take to stop from full speed, in seconds.
  [[nodiscard]] virtual double braking_time() const = 0;

  /// The state after holding `command` for `seconds`. It is exact for any length of time, so
  /// planners use it with long steps. Requires |command| ≤ max_speed().
  [[nodiscard]] virtual State step(const State& state, const Point& command,
                                   double seconds) const = 0;

  /// Carries a cost's derivative with respect to the result of step() back to its inputs.
  [[nodiscard]] virtual Sensitivity step_back(const State& state, const Point& command,
                                              double seconds, const State& by_result) const = 0;

  /// A command close to the given one, after which the vehicle can still stop inside `box`.
  [[nodiscard]] virtual Point keep_inside(const Box& box, const State& state, const Point& command,
                                          double seconds) const = 0;

 private:
  double max_speed_;
};

struct DynamicsModel {
  std::string_view name;
  bool needs_max_accel;
  std::unique_ptr<Dynamics> (*make)(const Dynamics::Limits&);
};

[[nodiscard]] std::span<const DynamicsModel> dynamics_models();

/// Throws std::invalid_argument for an unknown name, or a limit that is missing or not positive.
[[nodiscard]] std::unique_ptr<Dynamics> make_dynamics(std::string_view name,
                                                      const Dynamics::Limits& limits);

}  // namespace ergoswarm
