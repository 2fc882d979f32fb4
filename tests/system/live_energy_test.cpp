#include <algorithm>
#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/tests/system/live_run.h"

namespace ergoswarm {
namespace {

using testing::Contains;
using testing::Each;
using testing::Ge;
using testing::HasSubstr;
using testing::Le;
using testing::Not;

constexpr double kReserve = 0.15;

bool is_advised(const v1::Telemetry& row) { return row.advice_version() > 0; }

bool are_all_advised(const Recorded& so_far) {
  return std::ranges::all_of(
      so_far.rows, [](const auto& rows) { return !rows.empty() && is_advised(rows.back()); });
}

// Left to themselves, all six would run low together.
TEST(LiveEnergy, ACoordinatorKeepsThreeCoveringAndItsDeathStrandsNobody) {
  LiveRun run({.agents = 6,
               .duration_s = 330,
               .group = "max_speed: 10, battery: {endurance: 120, recharge: 25, reserve: 0.15}",
               .more = R"(planner: {method: smc}
comms: {loss: 0.3}
stations: [{position: [90, 10], slots: 2}]
coordinator: {min_active: 3}
events: [{at: 160, kill: coordinator}, {at: 290, restart: coordinator}])",
               .speedup = "30"});
  const Recorded recorded = run.finish();

  EXPECT_GE(recorded.least_charge(), kReserve);
  EXPECT_THAT(recorded.headcounts(v1::MODE_CHARGE), Each(Le(2)));
  std::vector<int> covering = recorded.headcounts(v1::MODE_COVER);
  covering.resize(1600);
  EXPECT_THAT(covering, Each(Ge(3)));
  for (int agent = 0; agent < 6; ++agent) {
    ASSERT_EQ(recorded.steps(agent), "0-3300");
    EXPECT_GE(recorded.charges(agent), 2);
    const std::vector<v1::Telemetry>& rows = recorded.rows[agent];
    EXPECT_TRUE(is_advised(rows[1600]));
    EXPECT_FALSE(is_advised(rows[2890]));
    EXPECT_TRUE(is_advised(rows.back()));
  }
  EXPECT_EQ(run.pids("the coordinator").size(), 2);
  EXPECT_THAT(recorded.notes, Not(Contains(HasSubstr("died"))));
  EXPECT_THAT(run.launcher().output(), Not(HasSubstr("ignored")));
  EXPECT_TRUE(run.has_no_children());
  EXPECT_FALSE(exists(run.folder() / "coordinator.bundle"));
}

TEST(LiveEnergy, TheGroundIsStartedAgainAndADeadCoordinatorIsOnlyNoted) {
  LiveRun run({.duration_s = LiveRun::kEndless,
               .group = "max_speed: 10, battery: {endurance: 100, recharge: 15, charge: 0.25}",
               .more = "stations: [{position: [50, 50]}]\ncoordinator: {}"});
  ASSERT_TRUE(run.shows([](const Recorded& so_far) {
    return are_all_advised(so_far) && so_far.charges(0) + so_far.charges(1) + so_far.charges(2) > 0;
  }));
  kill(run.pids("the ground").at(0), SIGKILL);
  kill(run.pids("the coordinator").at(0), SIGKILL);
  const double killed_s = run.recorded().rows[0].back().time_s();
  ASSERT_TRUE(run.shows([&](const Recorded& so_far) {
    return std::ranges::all_of(so_far.rows, [&](const auto& rows) {
      return rows.back().time_s() > killed_s + 10 && rows.back().battery() > 0.4;
    });
  }));

  const Recorded recorded = run.interrupt();
  EXPECT_EQ(run.launcher().status(), 0);
  EXPECT_THAT(recorded.headcounts(v1::MODE_CHARGE), Each(Le(1)));
  EXPECT_GE(recorded.least_charge(), kReserve);
  EXPECT_THAT(recorded.notes,
              testing::IsSupersetOf(
                  {"the ground died (signal 9, Killed), and is started again",
                   "the coordinator died (signal 9, Killed), so agents carry on without advice"}));
  EXPECT_TRUE(run.has_no_children());
}

// With no teammate, and a launcher that gives each command once, only its disk can remind it.
TEST(LiveEnergy, ARestartedAgentHasTheChargeAndTheCommandsThatItDiedWith) {
  LiveRun run({.agents = 1,
               .duration_s = 40,
               .group = "max_speed: 1, battery: {endurance: 1000, recharge: 100}",
               .more = R"(events:
  - {at: 1, send: pause}
  - {at: 30, kill: scout-1}
  - {at: 35, restart: scout-1})",
               .speedup = "30"});
  const Recorded recorded = run.finish();
  ASSERT_EQ(recorded.steps(0), "0-299 350-400");
  const v1::Telemetry& before = recorded.rows[0][299];
  const v1::Telemetry& after = recorded.rows[0][300];
  EXPECT_LT(before.battery(), 1);
  EXPECT_EQ(after.battery(), before.battery());
  EXPECT_EQ(after.mode(), v1::MODE_PAUSE);
}

}  // namespace
}  // namespace ergoswarm
