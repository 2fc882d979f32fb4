#include <cmath>

#include "ergoswarm/planner/dynamics/turning.h"

namespace ergoswarm {
namespace {

// A fixed wing: always at max_speed through the air, so only a command's direction counts. Its
// turns over the ground are all as wide as the wind makes the widest, which is downwind.
class Dubins final : public TurningVehicle {
 public:
  explicit Dubins(const Limits& limits)
      : TurningVehicle(limits, limits.max_turn_rate /
                                   std::pow(1 + limits.wind.norm() / limits.max_speed, 2)) {}

  [[nodiscard]] double braking_time() const override { return 2 / turn_rate(); }
  [[nodiscard]] double loiter_radius() const override { return max_speed() / turn_rate(); }

  [[nodiscard]] State step(const State& state, const Point& command,
                           double seconds) const override {
    const double tailwind = wind().dot(facing(state.heading));
    const double speed = tailwind + std::sqrt(max_speed() * max_speed() - wind().squaredNorm() +
                                              tailwind * tailwind);
    return drive(state, turn_to(state, command), speed, speed / loiter_radius(), seconds);
  }

  [[nodiscard]] Point keep_inside(const Box& /*box*/, const State& /*state*/, const Point& command,
                                  double /*seconds*/) const override {
    return command;
  }

  // The circle to the left, and that to the right.
  [[nodiscard]] int refuges() const override { return 2; }

  [[nodiscard]] Refuge refuge(const State& state, int which) const override {
    const Point centre = state.position + loiter_radius() * abeam(state, which);
    return {{centre, centre}, loiter_radius()};
  }

  // Good for steps of up to a quarter turn.
  [[nodiscard]] Point give_way(const State& state, int which) const override {
    return attainable(max_speed() * abeam(state, which));
  }

  [[nodiscard]] double refuge_travel(const State& /*state*/, double seconds) const override {
    return 2 * top_speed() * seconds;
  }

  [[nodiscard]] double swerve(double seconds) const override {
    return std::pow(top_speed() * seconds, 2) / (8 * loiter_radius());
  }

 private:
  [[nodiscard]] static Point abeam(const State& state, int which) {
    return (which == 0 ? 1 : -1) * Point(-std::sin(state.heading), std::cos(state.heading), 0);
  }

  [[nodiscard]] double top_speed() const { return max_speed() + wind().norm(); }
  [[nodiscard]] double pace(double /*angle*/) const override { return 1; }

  [[nodiscard]] Spot sweep(double angle) const override {
    return {std::sin(angle), 1 - std::cos(angle)};
  }
};

}  // namespace

std::unique_ptr<Dynamics> make_dubins(const Dynamics::Limits& limits) {
  return std::make_unique<Dubins>(limits);
}

}  // namespace ergoswarm
