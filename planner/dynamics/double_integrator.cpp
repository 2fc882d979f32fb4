#include <algorithm>
#include <cmath>

#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {
namespace {

// Moves its velocity along the straight line to the command at full acceleration, then holds it.
// Both ends of that line are within the speed limit, so all of it is.
class DoubleIntegrator final : public Dynamics {
 public:
  explicit DoubleIntegrator(const Limits& limits)
      : Dynamics(limits),
        limits_each_axis_(limits.max_accel.size() > 1),
        max_accel_(Point::Constant(limits.max_accel.back())) {
    std::ranges::copy(limits.max_accel, max_accel_.data());
  }

  [[nodiscard]] double braking_time() const override { return max_speed() / max_accel_.minCoeff(); }

  [[nodiscard]] State step(const State& state, const Point& command,
                           double seconds) const override {
    const Point change = command - state.velocity;
    const Shares shares = shares_of(ramp_time(change), seconds);
    return {state.position + seconds * state.velocity + shares.position * change,
            state.velocity + shares.velocity * change};
  }

  [[nodiscard]] Sensitivity sketch_back(const State& state, const Point& wish, double seconds,
                                        const State& by_result) const override {
    const Point change = wish - state.velocity;
    const double ramp = ramp_time(change);
    const Shares shares = shares_of(ramp, seconds);
    const double by_ramp = ramp <= seconds ? -0.5 * change.dot(by_result.position)
                                           : -change.dot(shares.position * by_result.position +
                                                         shares.velocity * by_result.velocity) /
                                                 ramp;
    const Point by_change = shares.position * by_result.position +
                            shares.velocity * by_result.velocity + by_ramp * ramp_slope(change);
    return {{by_result.position, seconds * by_result.position + by_result.velocity - by_change},
            by_change};
  }

  [[nodiscard]] Point keep_inside(const Box& box, const State& state, const Point& command,
                                  double seconds) const override {
    // Slowing only towards the near wall lets the vehicle slide along it. Beyond a wall the room is
    // negative, and so is the speed allowed: the vehicle must come back.
    const auto approach_speed = [&](const Point& room) -> Point {
      const Point left = (room.cwiseAbs() - seconds * state.velocity.cwiseAbs()).cwiseMax(0);
      const Point speed =
          max_accel_.cwiseProduct(left).cwiseSqrt().cwiseMin(room.cwiseAbs() / seconds);
      return speed.cwiseProduct(room.cwiseSign());
    };
    Point eased = command.cwiseMin(approach_speed(box.upper - state.position))
                      .cwiseMax(-approach_speed(state.position - box.lower));
    eased /= std::max(1.0, eased.norm() / max_speed());
    // Braking in a straight line is always safe, as the last command passed this same test.
    const double allowed = overshoot(box, state);
    return overshoot(box, step(state, eased, seconds)) <= allowed ? eased : Point::Zero();
  }

  [[nodiscard]] Refuge refuge(const State& state, int /*which*/) const override {
    return {{state.position, resting_place(state)}};
  }

  // The resting place is x + v·t/2, with t ≤ |v|/a on the weakest axis and ṫ ≤ 1. So it moves at
  // most a fixed multiple as fast as the vehicle.
  [[nodiscard]] double refuge_travel(const State& state, double seconds) const override {
    const double multiple = 1.5 + 0.5 * strongest_accel() / max_accel_.minCoeff();
    const double spare_speed = std::max(0.0, max_speed() - state.velocity.norm());
    const double speeding_up = std::min(seconds, spare_speed / strongest_accel());
    return multiple * (max_speed() * seconds -
                       (spare_speed - 0.5 * strongest_accel() * speeding_up) * speeding_up);
  }

  [[nodiscard]] double swerve(double seconds) const override {
    return std::min(strongest_accel() * seconds / 8, max_speed() / 2) * seconds;
  }

 private:
  // How much of a change in velocity has gone into the position and the velocity after a time.
  struct Shares {
    double position;
    double velocity;
  };

  static Shares shares_of(double ramp, double seconds) {
    if (ramp <= seconds) return {seconds - 0.5 * ramp, 1};
    return {0.5 * seconds * seconds / ramp, seconds / ramp};
  }

  [[nodiscard]] double ramp_time(const Point& change) const {
    const Point times = change.cwiseQuotient(max_accel_);
    return limits_each_axis_ ? times.cwiseAbs().maxCoeff() : times.norm();
  }

  [[nodiscard]] Point ramp_slope(const Point& change) const {
    if (!limits_each_axis_) return change.normalized() / max_accel_.x();
    int slowest = 0;
    change.cwiseQuotient(max_accel_).cwiseAbs().maxCoeff(&slowest);
    return Point::Unit(slowest) * std::copysign(1 / max_accel_[slowest], change[slowest]);
  }

  [[nodiscard]] double strongest_accel() const {
    return limits_each_axis_ ? max_accel_.norm() : max_accel_.x();
  }

  [[nodiscard]] Point resting_place(const State& state) const {
    return state.position + 0.5 * ramp_time(state.velocity) * state.velocity;
  }

  // How far outside the box the vehicle is, or would come to rest if it braked now.
  [[nodiscard]] double overshoot(const Box& box, const State& state) const {
    const Point rest = resting_place(state);
    return std::max((rest - box.clamp(rest)).norm(),
                    (state.position - box.clamp(state.position)).norm());
  }

  bool limits_each_axis_;
  Point max_accel_;
};

}  // namespace

std::unique_ptr<Dynamics> make_double_integrator(const Dynamics::Limits& limits) {
  return std::make_unique<DoubleIntegrator>(limits);
}

}  // namespace ergoswarm
