#include <numbers>

#include <gtest/gtest.h>

#include "ergoswarm/planner/dynamics/dynamics.h"
#include "ergoswarm/tests/planner/reference.h"

namespace ergoswarm {
namespace {

using std::numbers::pi;

std::unique_ptr<Dynamics> turning(std::string_view name, const Point& wind = Point::Zero()) {
  return make_dynamics(name, {.max_speed = 4, .max_turn_rate = 0.5, .wind = wind});
}

// ẋ = v cos θ, ẏ = v sin θ, |θ̇| ≤ ω, by many small steps.
State integrated(State state, const Point& command, double seconds, bool can_stop) {
  constexpr int kSteps = 20'000;
  const double dt = seconds / kSteps;
  for (int i = 0; i < kSteps; ++i) {
    const double error =
        std::remainder(std::atan2(command.y(), command.x()) - state.heading, 2 * pi);
    const double speed = can_stop ? command.norm() * std::max(0.0, std::cos(error)) : 4;
    state.position.x() += dt * speed * std::cos(state.heading);
    state.position.y() += dt * speed * std::sin(state.heading);
    state.heading += std::clamp(error, -0.5 * dt, 0.5 * dt);
  }
  return state;
}

TEST(TurningVehicles, StepAsTheirEquationsOfMotionSay) {
  for (const std::string_view name : {"unicycle", "dubins"}) {
    for (const double heading : {-3.0, -0.4, 0.9, 2.0}) {
      for (const double seconds : {0.1, 9.0}) {
        const State start{.position = {1, 2, 0}, .heading = heading};
        const State exact = turning(name)->step(start, {3, 1, 0}, seconds);
        const State slow = integrated(start, {3, 1, 0}, seconds, name == "unicycle");
        EXPECT_LT(largest_difference(exact.position, slow.position), 5e-3) << name << heading;
        EXPECT_NEAR(std::remainder(exact.heading - slow.heading, 2 * pi), 0, 1e-6);
      }
    }
  }
}

TEST(TurningVehicles, TheirTracksBendNoFasterThanTheyTurn) {
  for (const std::string_view name : {"unicycle", "dubins"}) {
    const auto dynamics = turning(name);
    State state;
    Point last_way = Point::Zero();
    for (int step = 0; step < 2000; ++step) {
      const Eigen::VectorXd wish = 3 * scattered(2, step / 25);
      const State next = dynamics->step(state, {wish[0], wish[1], 0}, 0.1);
      const Point way = next.position - state.position;
      if (way.norm() > 0 && last_way.norm() > 0) {
        ASSERT_GE(way.normalized().dot(last_way.normalized()), std::cos(0.1 * 0.5 * 1.005)) << name;
      }
      last_way = way;
      state = next;
    }
  }
}

TEST(TurningVehicles, ASketchIsTheStepOfItsCommand) {
  for (const std::string_view name : {"unicycle", "dubins"}) {
    const auto dynamics = turning(name);
    const State start{.heading = 1};
    const Point wish(-1, -2, 0);
    EXPECT_LT(largest_difference(
                  dynamics->sketch(start, wish, 2).position,
                  dynamics->step(start, dynamics->command_for(start, wish, 2), 2).position),
              1e-12);
  }
}

TEST(TurningVehicles, SensitivitiesMatchFiniteDifferences) {
  for (const std::string_view name : {"unicycle", "dubins"}) {
    const auto dynamics = turning(name);
    for (int seed = 0; seed < 20; ++seed) {
      const double seconds = seed % 2 == 0 ? 0.2 : 9;
      const Eigen::VectorXd weights = scattered(3, seed + 50);
      const State by_result{{weights[0], weights[1], 0}, Point::Zero(), weights[2]};
      const auto cost = [&](const Eigen::VectorXd& in) {
        const State out = dynamics->sketch({.heading = in[0]}, {in[1], in[2], 0}, seconds);
        return out.position.dot(by_result.position) + out.heading * by_result.heading;
      };
      const Eigen::VectorXd in = 2 * scattered(3, seed);
      const auto by =
          dynamics->sketch_back({.heading = in[0]}, {in[1], in[2], 0}, seconds, by_result);
      const Eigen::VectorXd slope = Point(by.state.heading, by.command.x(), by.command.y());
      EXPECT_LT(largest_difference(slope, numeric_gradient(cost, in)), 1e-5) << name << seed;
    }
  }
}

TEST(Wind, SlowsAVehicleUpwindAndAcross) {
  const auto dynamics = make_dynamics("single_integrator", {.max_speed = 5, .wind = {3, 0, 0}});
  EXPECT_LT(largest_difference(dynamics->attainable({-5, 0, 0}), Point(-2, 0, 0)), 1e-12);
  EXPECT_LT(largest_difference(dynamics->attainable({0, 5, 0}), Point(0, 4, 0)), 1e-12);
  EXPECT_LT(largest_difference(dynamics->attainable({9, 0, 0}), Point(5, 0, 0)), 1e-12);
  EXPECT_THROW(turning("dubins", {4, 0, 0}).reset(), std::invalid_argument);
}

TEST(Wind, AFixedWingKeepsItsAirspeedAndItsTurnRateOnAWiderCircle) {
  const Point wind(1, -1, 0);
  const auto dynamics = turning("dubins", wind);
  State state;
  const Refuge circle = dynamics->refuge(state, 0);
  EXPECT_GT(circle.radius, 8);
  double nose = 0;
  for (int step = 0; step < 4000; ++step) {
    state = dynamics->step(state, dynamics->give_way(state, 0), 0.01);
    const Point through_air = state.velocity - wind;
    const double turned = std::atan2(through_air.y(), through_air.x()) - nose;
    nose += turned;
    ASSERT_NEAR((state.position - circle.axis.from).norm(), circle.radius, 1e-9);
    ASSERT_NEAR(through_air.norm(), 4, 0.01);
    ASSERT_LE(step == 0 ? 0 : std::abs(std::remainder(turned, 2 * pi)), 0.01 * 0.5 * 1.01);
  }
}

TEST(Refuges, MoveNoFartherThanTheirModelsSay) {
  for (const DynamicsModel& model : dynamics_models()) {
    const auto dynamics = make_dynamics(model.name, {4, {3, 1}, 0.5, {1, 0, 0}});
    State state;
    for (int step = 0; step < 600; ++step) {
      const Eigen::VectorXd wish = 6 * scattered(2, step / 7);
      const State next = dynamics->step(state, dynamics->attainable({wish[0], wish[1], 0}), 0.3);
      const Stretch<Point> before = dynamics->refuge(state, 0).axis;
      const Stretch<Point> after = dynamics->refuge(next, 0).axis;
      ASSERT_LE(std::max((after.from - before.from).norm(), (after.to - before.to).norm()),
                dynamics->refuge_travel(state, 0.3) + 1e-9)
          << model.name;
      state = next;
    }
  }
}

}  // namespace
}  // namespace ergoswarm
