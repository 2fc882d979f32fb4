#include <gtest/gtest.h>

#include "ergoswarm/agent/vehicle/simulated_vehicle.h"

namespace ergoswarm {
namespace {

TEST(SimulatedVehicle, CutsACommandToItsSpeedLimit) {
  const auto dynamics = make_dynamics("single_integrator", {5});
  SimulatedVehicle vehicle(*dynamics, {1, 1, 0});
  vehicle.command({30, -40, 0}, 2);
  vehicle.advance(2);
  EXPECT_DOUBLE_EQ(vehicle.state().position.x(), 7);
  EXPECT_DOUBLE_EQ(vehicle.state().position.y(), -7);
}

TEST(SimulatedVehicle, BrakesToAStopWhenItsLastCommandExpires) {
  const auto dynamics = make_dynamics("double_integrator", {4, {2}});
  SimulatedVehicle vehicle(*dynamics, Point::Zero());
  vehicle.command({4, 0, 0}, 5);
  for (int i = 0; i < 10; ++i) vehicle.advance(3);
  // 4 m to reach full speed, 12 m at it, and 4 m to stop.
  EXPECT_DOUBLE_EQ(vehicle.state().position.x(), 20);
  EXPECT_EQ(vehicle.state().velocity.norm(), 0);
}

}  // namespace
}  // namespace ergoswarm
