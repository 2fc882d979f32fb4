#include <algorithm>
#include <cmath>
#include <numbers>

#include "ergoswarm/planner/dynamics/turning.h"

namespace ergoswarm {
namespace {

// Drives at as much of the command as lies along its heading, so it turns on the spot while the
// command is behind it. It stops at once, and does not reverse.
class Unicycle final : public TurningVehicle {
 public:
  explicit Unicycle(const Limits& limits) : TurningVehicle(limits, limits.max_turn_rate) {}

  [[nodiscard]] double braking_time() const override { return 1 / turn_rate(); }
  [[nodiscard]] bool turns_on_the_spot() const override { return true; }

  [[nodiscard]] State step(const State& state, const Point& command,
                           double seconds) const override {
    const double turn = turn_to(state, command);
    const double half = turn_rate() * seconds / 2;
    if (std::abs(turn) <= 2 * half) return drive(state, turn, command.norm(), turn_rate(), seconds);
    // Wheels hold one speed for a step. The track then bends no faster than the heading turns.
    const double speed = command.norm() * pace(std::abs(turn) - half);
    const double middle = state.heading + std::copysign(half, turn);
    const double heading = wrapped(middle + std::copysign(half, turn));
    return {state.position + 2 * speed / turn_rate() * std::sin(half) * facing(middle),
            speed * facing(heading), heading};
  }

  [[nodiscard]] double swerve(double seconds) const override {
    return max_speed() * std::min(turn_rate() * seconds * seconds / 8, 1 / turn_rate());
  }

 private:
  [[nodiscard]] double pace(double angle) const override { return std::max(0.0, std::cos(angle)); }

  [[nodiscard]] Spot sweep(double angle) const override {
    const double moving = std::min(angle, std::numbers::pi / 2);
    const double sine = std::sin(moving);
    return Spot(moving + sine * std::cos(moving), sine * sine) / 2;
  }
};

}  // namespace

std::unique_ptr<Dynamics> make_unicycle(const Dynamics::Limits& limits) {
  return std::make_unique<Unicycle>(limits);
}

}  // namespace ergoswarm
