#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm {

struct State {
  Point position = Point::Zero();
  Point velocity = Point::Zero();
  /// Of the track, in radians anticlockwise from east. Only models that have to turn use it.
  double heading = 0;
};

/// Space that a vehicle could stay in for ever, from now on: all within `radius` of `axis`. It is
/// the way to a stop, or the circle that a fixed wing would loiter on.
struct Refuge {
  Stretch<Point> axis;
  double radius = 0;
};

/// How a vehicle moves. Every model is commanded with the velocity over the ground that it should
/// reach, as an autopilot is, and gets there as fast as its limits allow.
class Dynamics {
 public:
  struct Limits {
    double max_speed = 1;
    /// One entry limits the acceleration's length; several limit each axis on its own.
    std::vector<double> max_accel;
    /// In radians a second.
    double max_turn_rate = 0;
    /// A steady wind, slower than max_speed. The vehicle holds its track, at a cost in speed.
    Point wind = Point::Zero();
  };

  /// A cost's derivatives with respect to the inputs of sketch().
  struct Sensitivity {
    State state;
    Point command;
  };

  explicit Dynamics(const Limits& limits) : max_speed_(limits.max_speed), wind_(limits.wind) {}
  virtual ~Dynamics() = default;

  [[nodiscard]] double max_speed() const { return max_speed_; }
  [[nodiscard]] const Point& wind() const { return wind_; }

  /// The longest that it can take to stop from full speed, or else to turn aside, in seconds.
  [[nodiscard]] virtual double braking_time() const = 0;

  /// Of the tightest circle over the ground. It is 0 if the vehicle can stop.
  [[nodiscard]] virtual double loiter_radius() const { return 0; }

  /// Whether a vanishing command still turns it.
  [[nodiscard]] virtual bool turns_on_the_spot() const { return false; }

  /// The command, shortened until it is within max_speed() over the ground and through the air.
  [[nodiscard]] Point attainable(const Point& command) const;

  /// The state after holding an attainable command for `seconds`, however long that is.
  [[nodiscard]] virtual State step(const State& state, const Point& command,
                                   double seconds) const = 0;

  /// Planners work on wishes, from which commands follow. A model with a hard limit eases into it
  /// here, so that a wish beyond the limit still has a slope.
  [[nodiscard]] virtual Point command_for(const State& /*state*/, const Point& wish,
                                          double /*seconds*/) const {
    return wish;
  }

  /// step() with the command for a wish, in calm air.
  [[nodiscard]] virtual State sketch(const State& state, const Point& wish, double seconds) const {
    return step(state, wish, seconds);
  }

  /// Carries a cost's derivative with respect to the result of sketch() back to its inputs.
  [[nodiscard]] virtual Sensitivity sketch_back(const State& state, const Point& wish,
                                                double seconds, const State& by_result) const = 0;

  /// A command close to the given one that slides along the sides of `box`. That keeps a vehicle
  /// inside unless it has to turn; SafetyFilter keeps any.
  [[nodiscard]] virtual Point keep_inside(const Box& box, const State& state, const Point& command,
                                          double seconds) const;

  /// How many refuges each state has.
  [[nodiscard]] virtual int refuges() const { return 1; }
  [[nodiscard]] virtual Refuge refuge(const State& state, int /*which*/) const {
    return {{state.position, state.position}};
  }

  /// The command after which that refuge lies within what it is now.
  [[nodiscard]] virtual Point give_way(const State& /*state*/, int /*which*/) const {
    return Point::Zero();
  }

  /// The farthest that any part of a refuge can move from that state, in that time.
  [[nodiscard]] virtual double refuge_travel(const State& /*state*/, double seconds) const {
    return max_speed_ * seconds;
  }

  /// How far a step can stray from the straight line between its ends.
  [[nodiscard]] virtual double swerve(double /*seconds*/) const { return 0; }

 private:
  double max_speed_;
  Point wind_;
};

struct DynamicsModel {
  std::string_view name;
  bool needs_max_accel;
  /// Such a model has a heading, and moves in x and y only.
  bool needs_max_turn_rate;
  std::unique_ptr<Dynamics> (*make)(const Dynamics::Limits&);
};

[[nodiscard]] std::span<const DynamicsModel> dynamics_models();

/// Throws std::invalid_argument for an unknown name, or a limit that is missing or not positive.
[[nodiscard]] std::unique_ptr<Dynamics> make_dynamics(std::string_view name,
                                                      const Dynamics::Limits& limits);

}  // namespace ergoswarm
