#include <gtest/gtest.h>

#include "ergoswarm/agent/vehicle/simulated_vehicle.h"

namespace ergoswarm {
namespace {

TEST(SimulatedVehicle, CutsACommandToItsSpeedLimit) {
  const auto dynamics = make_dynamics("single_integrator", {5});
  SimulatedVehicle vehicle(*dynamics, {{1, 1, 0}}, {});
  vehicle.command({30, -40, 0}, 2);
  vehicle.advance(2);
  EXPECT_DOUBLE_EQ(vehicle.state().position.x(), 7);
  EXPECT_DOUBLE_EQ(vehicle.state().position.y(), -7);
}

TEST(SimulatedVehicle, BrakesToAStopWhenItsLastCommandExpires) {
  const auto dynamics = make_dynamics("double_integrator", {4, {2}});
  SimulatedVehicle vehicle(*dynamics, {}, {});
  vehicle.command({4, 0, 0}, 5);
  for (int i = 0; i < 10; ++i) vehicle.advance(3);
  // 4 m to reach full speed, 12 m at it, and 4 m to stop.
  EXPECT_DOUBLE_EQ(vehicle.state().position.x(), 20);
  EXPECT_EQ(vehicle.state().velocity.norm(), 0);
}

TEST(SimulatedVehicle, AFixedWingLoitersOnItsOwnSideWhenItsLastCommandExpires) {
  const auto dynamics = make_dynamics("dubins", {.max_speed = 10, .max_turn_rate = 0.5});
  SimulatedVehicle vehicle(*dynamics, {}, {});
  vehicle.command({10, 0, 0}, 1, /*refuge=*/1);
  vehicle.advance(1);
  for (int i = 0; i < 300; ++i) {
    vehicle.advance(0.1);
    ASSERT_NEAR((vehicle.state().position - Point(10, -20, 0)).norm(), 20, 1e-9);
    ASSERT_NEAR(vehicle.state().velocity.norm(), 10, 1e-9);
  }
}

TEST(SimulatedVehicle, GustsAndNoiseComeNearTheirBoundsAndNeverPassThem) {
  const auto dynamics = make_dynamics("single_integrator", {5});
  SimulatedVehicle vehicle(*dynamics, {}, {.gust_mps = 2, .noise_m = 0.5, .seed = 3});
  double farthest_blown = 0;
  double worst_noise = 0;
  double squares = 0;
  constexpr int kSteps = 5000;
  for (int i = 0; i < kSteps; ++i) {
    vehicle.advance(0.1);
    const Point noise = vehicle.sensed().position - vehicle.state().position;
    farthest_blown = std::max(farthest_blown, vehicle.state().position.norm());
    worst_noise = std::max(worst_noise, noise.norm());
    squares += noise.x() * noise.x();
  }
  EXPECT_GT(farthest_blown, 1.5);
  EXPECT_LE(farthest_blown, 2);
  EXPECT_NEAR(worst_noise, 1.5, 1e-9);
  EXPECT_NEAR(std::sqrt(squares / kSteps), 0.5, 0.02);
}

}  // namespace
}  // namespace ergoswarm
