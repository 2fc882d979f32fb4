#include <gmock/gmock.h>

#include "ergoswarm/tests/sim/energy/energy_run.h"

namespace ergoswarm {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Not;

// The target is 130 m east of the station.
const std::string kLoneCharger = R"(duration: 400
area: {size: [200, 100]}
target: [{gaussian: {mean: [150, 50], sigma: 12}}]
agents:
  - {name: scout, max_speed: 10, start: [150, 50], battery: {endurance: 200, recharge: 50}}
planner: {method: smc}
stations: [{position: [20, 50]}]
)";

double first_left_s(const EnergyRun& run) {
  return run.changes_to(v1::MODE_INBOUND, 0).at(0).time_s;
}

void expect_charged_in_time(const EnergyRun& run) {
  EXPECT_GE(run.least_spare, 0);
  EXPECT_EQ(run.overbooked_steps, 0);
  EXPECT_EQ(run.findings.clearance.violations, 0);
  EXPECT_EQ(run.findings.separation.violations, 0);
  for (std::uint32_t agent = 0; agent < run.scenario.team_size(); ++agent) {
    EXPECT_THAT(run.modes_of(agent), Contains(v1::MODE_CHARGE)) << agent;
    EXPECT_THAT(run.modes_of(agent), Not(Contains(v1::MODE_LANDED))) << agent;
  }
}

TEST(Charging, AnAgentLeavesLateFillsUpAndComesBack) {
  const EnergyRun run(kLoneCharger, {"duration=300"});
  ASSERT_THAT(run.modes_of(0), ElementsAre(v1::MODE_COVER, v1::MODE_INBOUND, v1::MODE_CHARGE,
                                           v1::MODE_OUTBOUND, v1::MODE_COVER));
  const std::vector<EnergyRun::Change>& changes = run.changes[0];
  EXPECT_GE(changes[2].charge, 0.15);
  EXPECT_LT(changes[2].charge, 0.2);
  EXPECT_LT((changes[2].position - Point(20, 50, 0)).norm(), 1);
  EXPECT_NEAR(changes[3].time_s - changes[2].time_s, (1 - changes[2].charge) * 50, 0.2);
  EXPECT_GT(changes[4].position.x(), 100);
}

TEST(Charging, OnlyTimeAtWorkCountsAsCoverage) {
  double counted_s = 0;
  const EnergyRun run(kLoneCharger, {}, [&](const v1::Telemetry&, const Simulation& simulation) {
    counted_s = simulation.agent(0)->ledger().covered_s(0);
  });
  EXPECT_LT(run.seconds_in(v1::MODE_COVER), 350);
  EXPECT_NEAR(counted_s, run.seconds_in(v1::MODE_COVER), 1.1);
}

TEST(Charging, HoldingStillDrainsLessAndAFasterStationFillsSooner) {
  const EnergyRun paused(kLoneCharger, {"duration=100", "events=[{at: 0, send: pause}]"});
  EXPECT_NEAR(paused.last[0].battery(), 1 - 0.6 * 100 / 200, 0.002);

  const EnergyRun usual(kLoneCharger, {"duration=300"});
  const EnergyRun fast(kLoneCharger, {"duration=300", "stations.0.rate=2"});
  EXPECT_NEAR(fast.seconds_in(v1::MODE_CHARGE), usual.seconds_in(v1::MODE_CHARGE) / 2, 0.2);
}

TEST(Charging, AnAgentLeavesSoonerForADetourOrAHeadwind) {
  const double plain_s = first_left_s(EnergyRun(kLoneCharger));
  for (const char* hindrance : {"area.keep_out=[{polygon: [[60, 0], [64, 0], [64, 92], [60, 92]]}, "
                                "{polygon: [[100, 8], [104, 8], [104, 100], [100, 100]]}]",
                                "wind={velocity: [6, 0], gust: 1}"}) {
    SCOPED_TRACE(hindrance);
    const EnergyRun run(kLoneCharger, {hindrance});
    expect_charged_in_time(run);
    EXPECT_LT(first_left_s(run), plain_s - 5);
  }
}

TEST(Charging, EveryModelGetsThere) {
  for (const char* model : {"double_integrator", "unicycle", "dubins"}) {
    SCOPED_TRACE(model);
    expect_charged_in_time(
        EnergyRun(kLoneCharger, {std::string("agents.0.dynamics=") + model, "agents.0.max_accel=3",
                                 "agents.0.max_turn_rate=1.5"}));
  }
}

TEST(Charging, ThoseWhoFindItFullWaitApartAndGoInTurn) {
  const EnergyRun run(kLoneCharger, {"agents.0.count=4", "agents.0.start=random",
                                     "safety.separation=3", "duration=380"});
  expect_charged_in_time(run);
  EXPECT_GT(run.seconds_in(v1::MODE_WAIT), 150);
}

TEST(Charging, AnAgentTakesTheNearerOfTwoStations) {
  const EnergyRun run(kLoneCharger, {"stations.1={position: [190, 90]}"});
  EXPECT_EQ(run.changes_to(v1::MODE_CHARGE, 0).at(0).station, 1);
}

TEST(Charging, AnAgentMeetsAMovingStationAndRidesOnIt) {
  std::vector<std::pair<double, Point>> rides;
  const EnergyRun run(kLoneCharger,
                      {"stations.0={position: [20, 20], route: [[180, 20], [20, 80]], speed: 4}"},
                      [&](const v1::Telemetry& row, const Simulation&) {
                        if (row.mode() != v1::MODE_CHARGE) return;
                        rides.emplace_back(row.time_s(), to_point(row.position()));
                      });
  expect_charged_in_time(run);
  for (const auto& [time_s, position] : rides) {
    ASSERT_LT((position - run.scenario.stations()[0].position(time_s)).norm(), 2) << time_s;
  }
}

TEST(Charging, WithNoStationAnAgentLandsAtItsStart) {
  const EnergyRun run(kLoneCharger, {"stations=null", "agents.0.start=[30, 30]"});
  EXPECT_GE(run.least_spare, 0);
  EXPECT_EQ(run.last[0].mode(), v1::MODE_LANDED);
  EXPECT_LT((to_point(run.last[0].position()) - Point(30, 30, 0)).norm(), 1);
}

TEST(Charging, OneThatIsShutOutOfItsStationLandsAndKeepsItsReserveForGood) {
  for (const std::string zone : {"{polygon: [[60, -1], [64, -1], [64, 101], [60, 101]]}",
                                 "{circle: {center: [20, 50], radius: 15}}"}) {
    const EnergyRun run(kLoneCharger,
                        {"events=[{at: 20, keep_out: [" + zone + "]}, {at: 250, keep_out: none}]"});
    EXPECT_THAT(run.modes_of(0), ElementsAre(v1::MODE_COVER, v1::MODE_INBOUND, v1::MODE_LANDED))
        << zone;
    EXPECT_GE(run.least_spare, 0);
  }
}

TEST(Charging, OneThatIsShutOutOfOneStationTakesAnother) {
  const EnergyRun run(kLoneCharger,
                      {"stations.1={position: [190, 90]}",
                       "events=[{at: 20, keep_out: [{circle: {center: [190, 90], radius: 5}}]}]"});
  expect_charged_in_time(run);
  EXPECT_EQ(run.changes_to(v1::MODE_CHARGE, 0).at(0).station, 0);
}

TEST(Charging, APausedAgentStillChargesAndThenStaysDown) {
  const EnergyRun run(kLoneCharger, {"events=[{at: 10, send: pause}]"});
  expect_charged_in_time(run);
  EXPECT_EQ(run.last[0].battery(), 1);
  EXPECT_EQ(run.last[0].mode(), v1::MODE_PAUSE);
  EXPECT_THAT(run.modes_of(0), Not(Contains(v1::MODE_OUTBOUND)));
}

TEST(Charging, ARecalledAgentWaitsOnTheGround) {
  const EnergyRun run(kLoneCharger, {"events=[{at: 10, send: recall}]"});
  EXPECT_EQ(run.last[0].mode(), v1::MODE_HOME);
  EXPECT_GT(run.last[0].battery(), 0.9);
}

TEST(Charging, AStoppedAgentWaitsForADeadTeammateOnTheGround) {
  const EnergyRun run(kLoneCharger, {"agents.0.count=2", "comms={scheme: range_limited, range: 20}",
                                     "events=[{at: 5, kill: scout-2}, {at: 10, send: stop}]"});
  EXPECT_GT(run.last[0].time_s(), 200);
  EXPECT_GT(run.last[0].battery(), 0.9);
}

TEST(Charging, OneThatDiesInASlotFreesItAndRestartsWithItsCharge) {
  const EnergyRun run(
      kLoneCharger,
      {"agents.0.count=2", "agents.0.start=[[25, 50], [70, 50]]", "agents.0.battery.charge=0.2",
       "duration=120", "events=[{at: 10, kill: scout-1}, {at: 30, restart: scout-1}]"});
  expect_charged_in_time(run);
  EXPECT_LT(run.changes_to(v1::MODE_CHARGE, 1).at(0).time_s, 16);
  EXPECT_LT(run.changes_to(v1::MODE_CHARGE, 0).at(0).time_s, 10);
  EXPECT_LT(run.changes_to(v1::MODE_CHARGE, 0).at(1).charge, 0.4);
}

}  // namespace
}  // namespace ergoswarm
