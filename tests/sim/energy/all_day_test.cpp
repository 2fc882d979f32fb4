#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/energy/energy_run.h"

namespace ergoswarm {
namespace {

// The cheaper planner flies at full speed too, and so drains as much.
const std::string kAllDay = R"(duration: 28800
area: {size: [200, 200]}
target:
  - {gaussian: {mean: [60, 70], sigma: 20}, weight: 0.5}
  - {gaussian: {mean: [140, 50], sigma: 12}, weight: 0.2}
  - {gaussian: {mean: [120, 150], sigma: 16}, weight: 0.3}
agents:
  - {name: scout, count: 6, max_speed: 10, battery: {endurance: 900, recharge: 300, reserve: 0.15}}
planner: {method: smc}
stations: [{position: [0, 0], slots: 2}]
coordinator: {min_active: 3}
comms: {loss: 0.3}
)";

void expect_nobody_harmed(const EnergyRun& run) {
  EXPECT_GE(run.least_spare, 0);
  EXPECT_EQ(run.overbooked_steps, 0);
  EXPECT_EQ(run.seconds_in(v1::MODE_LANDED), 0);
  for (std::uint32_t agent = 0; agent < 6; ++agent) {
    EXPECT_GE(run.changes_to(v1::MODE_CHARGE, agent).size(), 25);
  }
}

TEST(AllDay, ThreeAlwaysCoverAndNobodyWaitsForASlot) {
  const EnergyRun run(kAllDay);
  expect_nobody_harmed(run);
  EXPECT_GE(run.fewest_covering, 3);
  EXPECT_LT(run.seconds_in(v1::MODE_WAIT), 60);
}

TEST(AllDay, NoReserveIsTouchedWhenTheCoordinatorDiesMidway) {
  const EnergyRun run(kAllDay, {"events=[{at: 14400, kill: coordinator}]"});
  expect_nobody_harmed(run);
  for (const v1::Telemetry& row : run.last) EXPECT_EQ(row.advice_version(), 0);
}

TEST(AllDay, WithNoCoordinatorAllRunLowTogetherAndQueue) {
  const EnergyRun run(kAllDay, {"coordinator=null", "duration=2000"});
  EXPECT_GE(run.least_spare, 0);
  EXPECT_EQ(run.overbooked_steps, 0);
  EXPECT_EQ(run.fewest_covering, 0);
  EXPECT_GT(run.seconds_in(v1::MODE_WAIT), 1000);
}

}  // namespace
}  // namespace ergoswarm
