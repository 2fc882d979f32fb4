#include <string>
#include <tuple>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/orders/ordered_run.h"

namespace ergoswarm {
namespace {

constexpr std::uint32_t kCrew = 3;

// All start west of a wall, and most of the target lies east of it.
const std::string kWalledField = R"(duration: 120
area:
  size: [200, 140]
  keep_out: [{polygon: [[80, 0], [82, 0], [82, 90], [80, 90]]}]
target: [{gaussian: {mean: [150, 50], sigma: 22}}]
agents:
  - {name: scout, count: 3, max_speed: 8, max_accel: 6, max_turn_rate: 2, start: [[25, 20], [55, 20], [30, 55]]}
safety: {separation: 3, clearance: 1}
wind: {velocity: [1, -0.5], gust: 0.2}
)";

class Orders : public testing::TestWithParam<std::tuple<DynamicsModel, ControlMethod>> {
 protected:
  static OrderedRun fly(std::vector<std::string> settings) {
    settings.push_back("agents.0.dynamics=" + std::string(std::get<0>(GetParam()).name));
    settings.push_back("planner.method=" + std::string(std::get<1>(GetParam()).name));
    return {kWalledField, std::move(settings)};
  }

  // Gusts move any vehicle a little, and a fixed wing circles.
  static double leeway_m(const OrderedRun& run) {
    return 2 + 2.2 * run.scenario.dynamics(0).loiter_radius();
  }
};

INSTANTIATE_TEST_SUITE_P(
    For, Orders,
    testing::Combine(testing::ValuesIn(dynamics_models().begin(), dynamics_models().end()),
                     testing::ValuesIn(control_methods().begin(), control_methods().end())),
    [](const auto& test) {
      return fmt::format("{}_{}", std::get<0>(test.param).name, std::get<1>(test.param).name);
    });

TEST_P(Orders, PauseHoldsEachInPlaceUntilResumed) {
  const OrderedRun run =
      fly({"duration=90", "events=[{at: 30, send: pause}, {at: 60, send: resume}]"});
  EXPECT_EQ(run.violations(), 0);
  for (std::uint32_t agent = 0; agent < kCrew; ++agent) {
    const Point place = run.position(agent, 33);
    EXPECT_LT(run.farthest_from(place, agent, 33, 60), leeway_m(run));
    EXPECT_GT(run.farthest_from(place, agent, 60, 90), 25);
    EXPECT_NEAR(run.summary.agents[agent].resting_s, 30, 0.2);
    EXPECT_NEAR(run.summary.agents[agent].covered_s, 60, 0.2);
    const double step_m = (run.position(agent, 45.1) - run.position(agent, 45)).norm();
    EXPECT_EQ(step_m > 0.3, run.scenario.dynamics(agent).loiter_radius() > 0);
  }
}

// A fixed wing may need some tries to pass teammates who already circle over their starts.
TEST_P(Orders, RecallBringsEachRoundTheWallToItsStart) {
  const OrderedRun run = fly({"duration=160", "events=[{at: 50, send: recall}]"});
  EXPECT_EQ(run.violations(), 0);
  int beyond_the_wall = 0;
  for (std::uint32_t agent = 0; agent < kCrew; ++agent) {
    beyond_the_wall += run.position(agent, 50).x() > 82 ? 1 : 0;
    EXPECT_EQ(run.first_in(v1::MODE_RETURN, agent), 50);
    EXPECT_LT(run.first_in(v1::MODE_HOME, agent),
              run.scenario.dynamics(agent).loiter_radius() > 0 ? 145 : 105);
    const Point home = run.scenario.start(agent).position;
    EXPECT_LT(run.farthest_from(home, agent, 150, 160), 1.5 * leeway_m(run));
    EXPECT_EQ(run.summary.agents[agent].recovering_s, 0);
  }
  EXPECT_GE(beyond_the_wall, 2);
}

TEST_P(Orders, RecallToOnePointKeepsTheSeparation) {
  const OrderedRun run =
      fly({"duration=150", "agents.0.start=[40, 40]", "events=[{at: 40, send: recall}]"});
  EXPECT_EQ(run.violations(), 0);
  for (std::uint32_t agent = 0; agent < kCrew; ++agent) {
    EXPECT_EQ(run.at(agent, 150).mode(), v1::MODE_HOME);
    EXPECT_LT((run.position(agent, 150) - Point(40, 40, 0)).norm(), 15 + 3 * leeway_m(run));
  }
}

TEST_P(Orders, StopEndsTheRunEarlyWithItsFigures) {
  const OrderedRun run = fly({"duration=10000", "events=[{at: 30, send: stop}]"});
  EXPECT_EQ(run.violations(), 0);
  EXPECT_TRUE(run.summary.complete);
  EXPECT_NEAR(run.summary.end_s, 34, 2);
  EXPECT_TRUE(run.summary.ergodic_metric);
  for (const AgentSummary& agent : run.summary.agents) {
    EXPECT_EQ(agent.last_mode, v1::MODE_STOP);
    EXPECT_GT(agent.bytes_sent, 0);
  }
}

TEST_P(Orders, ANewTargetIsCoveredAsWellAsByATeamThatBeganWithIt) {
  const std::string target = "[{gaussian: {mean: [140, 100], sigma: 18}}]";
  const OrderedRun run = fly({"duration=200", "events=[{at: 100, target: " + target + "}]"});
  std::vector<std::string> settings = {"duration=100", "target=" + target};
  for (std::uint32_t agent = 0; agent < kCrew; ++agent) {
    const Point place = run.position(agent, 100);
    settings.push_back(fmt::format("agents.0.start.{}=[{}, {}]", agent, place.x(), place.y()));
  }
  const OrderedRun fresh = fly(settings);
  EXPECT_EQ(run.violations(), 0);
  ASSERT_EQ(run.summary.replaced_tasks.size(), 1);
  EXPECT_LT(run.summary.replaced_tasks[0].ergodic_metric.value(),
            3 * fresh.summary.ergodic_metric.value());
}

TEST_P(Orders, AKeepOutDrawnOverAnAgentIsLeftByTheShortestWay) {
  for (const std::string conduct : {"resume", "pause"}) {
    SCOPED_TRACE(conduct);
    std::vector<std::string> settings = {"duration=70",
                                         "area={size: [300, 300]}",
                                         "target.0.gaussian.mean=[150, 150]",
                                         "agents.0.count=1",
                                         "agents.0.start=[150, 150]",
                                         "events=[{at: 30, send: " + conduct + "}]"};
    const Point place = fly(settings).position(0, 40);
    // The nearest side is 20 m to the north.
    settings.push_back(fmt::format(
        "events.1={{at: 40, keep_out: [{{polygon: [[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, "
        "{3}]]}}]}}",
        place.x() - 50, place.y() - 50, place.x() + 50, place.y() + 20));
    const OrderedRun run = fly(settings);

    EXPECT_EQ(run.violations(), 0);
    EXPECT_NEAR(run.summary.clearance.least_m().value(), -22, 6);
    EXPECT_EQ(run.first_in(v1::MODE_RECOVER, 0), 40);
    const double out_s = 40 + run.summary.agents[0].recovering_s;
    EXPECT_LT(out_s, 48);
    EXPECT_GT(run.position(0, out_s).y(), place.y() + 20);
    EXPECT_NEAR(run.position(0, out_s).x(), place.x(), 15);
    EXPECT_EQ(run.at(0, 70).mode(), conduct == "pause" ? v1::MODE_PAUSE : v1::MODE_COVER);
  }
}

TEST(Recall, EndsBesideAStartThatAKeepOutNowCovers) {
  const OrderedRun run(kWalledField, {"events=[{at: 40, send: recall}, {at: 45, keep_out: "
                                      "[{circle: {center: [30, 55], radius: 15}}]}]"});
  EXPECT_EQ(run.violations(), 0);
  EXPECT_EQ(run.at(2, 120).mode(), v1::MODE_HOME);
  EXPECT_NEAR((run.position(2, 120) - Point(30, 55, 0)).norm(), 18, 3);
}

TEST(Recall, NeverSaysHomeIfAKeepOutCutsOffTheWay) {
  const OrderedRun run(kWalledField,
                       {"events=[{at: 50, keep_out: [{polygon: [[70, 0], [75, 0], [75, 140], [70, "
                        "140]]}]}, {at: 50, send: recall}]"});
  EXPECT_EQ(run.violations(), 0);
  for (std::uint32_t agent = 0; agent < kCrew; ++agent) {
    EXPECT_EQ(run.at(agent, 120).mode(), v1::MODE_RETURN);
    EXPECT_NEAR(run.position(agent, 120).x(), 85, 10);
  }
}

TEST(Recall, WorksOnALineAndInAVolume) {
  for (const std::string size : {"[200]", "[100, 100, 40]"}) {
    const OrderedRun run("duration: 60\nagents: [{count: 2, max_speed: 10}]\n",
                         {"area.size=" + size, "events=[{at: 30, send: recall}]"});
    for (const std::uint32_t agent : {0, 1}) {
      EXPECT_LT(run.farthest_from(run.scenario.start(agent).position, agent, 55, 60), 0.5) << size;
    }
  }
}

TEST(NewKeepOuts, OpenWhatTheMissionKeptOutUntilItsOwnComeBack) {
  const OrderedRun run(kWalledField,
                       {"duration=150", "area.keep_out=[{circle: {center: [150, 50], radius: 20}}]",
                        "events=[{at: 50, keep_out: none}, {at: 100, keep_out: mission}]"});
  const auto rows_inside = [&](double from_s, double to_s) {
    return std::ranges::count_if(run.between(0, from_s, to_s), [&](const v1::Telemetry& row) {
      return !run.scenario.space().contains(to_point(row.position()));
    });
  };
  EXPECT_EQ(run.violations(), 0);
  EXPECT_GT(rows_inside(50, 100), 50);
  EXPECT_EQ(rows_inside(105, 150), 0);
}

TEST(Pause, OfOneAgentLeavesItsShareToTheRest) {
  const auto metric_after = [](const std::string& event) {
    return OrderedRun(kWalledField, {"events=[{at: 30, " + event + "}]"})
        .summary.ergodic_metric.value();
  };
  EXPECT_LT(metric_after("send: pause, agent: scout-2"), 1.5 * metric_after("kill: scout-2"));
}

TEST(NewKeepOuts, LeaveALandedAgentWhereItIsUntilItTakesOff) {
  const OrderedRun run(kWalledField,
                       {"duration=40", "agents.0.battery={endurance: 900}",
                        "events=[{at: 0, send: land}, {at: 5, keep_out: [{circle: {center: [25, "
                        "20], radius: 8}}]}, {at: 20, send: resume}]"});
  EXPECT_EQ(run.farthest_from(run.position(0, 4), 0, 4, 19), 0);
  EXPECT_GT((run.position(0, 40) - Point(25, 20, 0)).norm(), 8);
  EXPECT_EQ(run.violations(), 0);
}

}  // namespace
}  // namespace ergoswarm
