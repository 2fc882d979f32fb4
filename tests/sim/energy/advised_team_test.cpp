#include <map>

#include <gmock/gmock.h>

#include "ergoswarm/tests/sim/energy/energy_run.h"

namespace ergoswarm {
namespace {

const std::string kAdvisedTeam = R"(duration: 1500
area: {size: [100, 100]}
agents: [{name: scout, count: 6, max_speed: 10, battery: {endurance: 300, recharge: 80}}]
planner: {method: smc, modes: 5}
stations: [{position: [10, 10], slots: 2}]
coordinator: {min_active: 4}
)";

// The fewest that cover at once, from that time on.
int fewest_covering_from(double time_s, std::vector<std::string> settings) {
  std::map<double, int> covering;
  const EnergyRun run(kAdvisedTeam, std::move(settings),
                      [&](const v1::Telemetry& row, const Simulation&) {
                        if (row.time_s() < time_s) return;
                        covering[row.time_s()] += row.mode() == v1::MODE_COVER ? 1 : 0;
                      });
  EXPECT_GE(run.least_spare, 0);
  EXPECT_EQ(run.overbooked_steps, 0);
  return std::ranges::min_element(covering, {}, [](const auto& step) { return step.second; })
      ->second;
}

TEST(AnAdvisedTeam, KeepsItsNumberOverBadLinks) {
  for (const char* link : {"comms={loss: 0.7}", "comms={latency: 1, jitter: 1, duplicate: 0.2}",
                           "comms={scheme: none}", "comms={scheme: stigmergic, range: 15}"}) {
    EXPECT_GE(fewest_covering_from(0, {link}), 4) << link;
  }
}

TEST(AnAdvisedTeam, KeepsItsNumberAtTwoStationsAndAtAMovingOne) {
  EXPECT_GE(fewest_covering_from(0, {"stations=[{position: [10, 10]}, {position: [90, 90]}]"}), 4);
  EXPECT_GE(fewest_covering_from(0, {"stations.0.route=[[90, 10]]", "stations.0.speed=2",
                                     "coordinator.min_active=3"}),
            3);
}

TEST(AnAdvisedTeam, SpreadsOverTheStationsEvenIfTheNumberCannotBeKept) {
  const EnergyRun run(kAdvisedTeam,
                      {"stations=[{position: [50, 50]}, {position: [5, 5], slots: 5}]",
                       "coordinator.min_active=6"});
  EXPECT_GE(run.least_spare, 0);
  EXPECT_LT(run.seconds_in(v1::MODE_WAIT), 0.05 * run.seconds_in(v1::MODE_CHARGE));
}

TEST(AnAdvisedTeam, IsStaggeredByACoordinatorThatComesLate) {
  const std::string late = "events=[{at: 400, join: coordinator}]";
  EXPECT_EQ(fewest_covering_from(0, {late}), 0);
  EXPECT_GE(fewest_covering_from(800, {late}), 4);
}

TEST(AnAdvisedTeam, DoesNotNoticeAQuickRestartOfTheCoordinator) {
  EXPECT_GE(fewest_covering_from(
                0, {"events=[{at: 300, kill: coordinator}, {at: 302, restart: coordinator}]"}),
            4);
}

TEST(AnAdvisedTeam, ClosesRanksWhenAnAgentDies) {
  EXPECT_GE(
      fewest_covering_from(0, {"coordinator.min_active=3", "events=[{at: 20, kill: scout-2}]"}), 3);
}

TEST(AnAdvisedTeam, RelaysAdviceToOneThatTheCoordinatorDoesNotReach) {
  // It joins when there is no coordinator any more.
  const EnergyRun run(kAdvisedTeam, {"duration=40",
                                     "events=[{at: 20, kill: coordinator}, "
                                     "{at: 25, join: scout-6}]"});
  EXPECT_GT(run.last[5].advice_version(), 0);
  EXPECT_EQ(run.last[5].advice_version(), run.last[0].advice_version());
}

}  // namespace
}  // namespace ergoswarm
