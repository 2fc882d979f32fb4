#include <numeric>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/audited_run.h"

namespace ergoswarm {
namespace {

const std::string kSquare = R"(duration: 120
area: {size: [120, 120]}
agents: [{count: 3, max_speed: 8, max_accel: 6, max_turn_rate: 2}]
)";

double total(const std::vector<double>& seconds) {
  return std::reduce(seconds.begin(), seconds.end());
}

void expect_no_violation(const AuditedRun& run) {
  EXPECT_EQ(run.findings.clearance.violations, 0);
  EXPECT_EQ(run.findings.separation.violations, 0);
}

class EveryModel : public testing::TestWithParam<DynamicsModel> {
 protected:
  static AuditedRun fly(std::vector<std::string> settings) {
    settings.push_back("agents.0.dynamics=" + std::string(GetParam().name));
    return AuditedRun(kSquare, std::move(settings));
  }
};

INSTANTIATE_TEST_SUITE_P(Of, EveryModel,
                         testing::ValuesIn(dynamics_models().begin(), dynamics_models().end()),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(EveryModel, PartsAndCoversFromOnePointAnAxisAnEdgeOrACorner) {
  for (const std::string start : {"[60, 60]", "[60, 20]", "[0, 50]", "[120, 120]"}) {
    SCOPED_TRACE(start);
    const AuditedRun run = fly({"agents.0.start=" + start, "safety.separation=4"});
    expect_no_violation(run);
    EXPECT_GE(run.findings.clearance.least_m().value_or(-1), 0);
    EXPECT_LT(std::ranges::max(run.findings.recovering_s), 8);
    for (const Point& corner :
         {Point(0, 0, 0), Point(60, 0, 0), Point(0, 60, 0), Point(60, 60, 0)}) {
      EXPECT_NEAR(run.share_in({2, corner, corner + Point(60, 60, 0)}), 0.25, 0.08);
    }
  }
}

TEST_P(EveryModel, IsExemptUntilItHasReallyPartedOnALateLink) {
  const AuditedRun run =
      fly({"agents.0.start=[60, 60]", "safety.separation=2", "comms.latency=0.6", "duration=30"});
  expect_no_violation(run);
  EXPECT_LT(std::ranges::max(run.findings.recovering_s), 20);
}

TEST_P(EveryModel, KeepsEverySegmentInAUAnLOrRoundAHoleAndGetsToTheFarEnd) {
  for (const std::string keep_out :
       {"{polygon: [[40, 40], [80, 40], [80, 120], [40, 120]]}",
        "{polygon: [[0, 40], [80, 40], [80, 120], [0, 120]]}",
        "{circle: {center: [60, 60], radius: 30}}",
        "{polygon: [[60, 30], [60.02, 30], [60.02, 120], [60, 120]]}"}) {
    SCOPED_TRACE(keep_out);
    const AuditedRun run = fly({"area.keep_out=[" + keep_out + "]", "agents.0.start=[20, 20]"});
    expect_no_violation(run);
    EXPECT_EQ(total(run.findings.recovering_s), 0);
    EXPECT_GT(run.share_in({2, {80, 80, 0}, {120, 120, 0}}), 0.07);
  }
}

TEST_P(EveryModel, GetsOutOfAUThatOpensAwayFromTheTargetByEitherMethod) {
  const std::string u_shape =
      "area.keep_out=[{polygon: [[25, 30], [71, 30], [71, 90], [25, 90], "
      "[25, 89], [70, 89], [70, 31], [25, 31]]}]";
  for (const std::string method : {"horizon", "smc"}) {
    const AuditedRun run =
        fly({u_shape, "target=[{gaussian: {mean: [95, 60], sigma: 9}}]", "agents.0.count=1",
             "agents.0.start=[58, 60]", "planner.method=" + method});
    expect_no_violation(run);
    EXPECT_GT(run.share_in({2, {71, 0, 0}, {120, 120, 0}}), 0.45) << method;
  }
}

TEST_P(EveryModel, LeavesAKeepOutThatItStartsInByTheShortestWay) {
  const AuditedRun run = fly({"area.keep_out=[{circle: {center: [60, 60], radius: 30}}]",
                              "agents.0.count=1", "agents.0.start=[60, 42]"});
  expect_no_violation(run);
  EXPECT_GT(run.findings.recovering_s[0], 1);
  EXPECT_LT(run.findings.recovering_s[0], 5);
  const Point out = *std::ranges::find_if(
      run.tracks[0], [&](const Point& at) { return run.scenario.space().contains(at); });
  EXPECT_LT((out - Point(60, 30, 0)).norm(), 8);
}

TEST_P(EveryModel, KeepsItsMarginsInWindAndNoiseOnALateAndLossyLink) {
  const AuditedRun run =
      fly({"area.keep_out=[{circle: {center: [60, 60], radius: 15}}]",
           "safety={separation: 5, clearance: 1}", "wind={velocity: [2, -1], gust: 0.8}",
           "agents.0.position_noise=0.2",
           "comms={loss: 0.7, latency: 0.4, jitter: 0.2, reorder: 0.05, duplicate: 0.05}"});
  expect_no_violation(run);
  EXPECT_EQ(total(run.findings.recovering_s), 0);
  EXPECT_GT(run.steps_filtered, 0);
  for (int agent = 0; agent < 3; ++agent) EXPECT_GT(run.least_range(agent, 60), 30);
}

TEST(Obstacles, ALoneAgentFindsItsWayToTheEndOfAMaze) {
  std::string walls;
  for (int wall = 1; wall < 8; ++wall) {
    const int south = wall % 2 == 0 ? 0 : 6;
    walls += fmt::format("{{polygon: [[{0}, {1}], [{0}.5, {1}], [{0}.5, {2}], [{0}, {2}]]}},",
                         15 * wall, south, south + 114);
  }
  const AuditedRun run(
      kSquare, {"area.keep_out=[" + walls + "]", "agents.0.count=1", "duration=400",
                "agents.0.start=[7, 110]", "target=[{gaussian: {mean: [113, 100], sigma: 5}}]"});
  expect_no_violation(run);
  EXPECT_GT(run.share_in({2, {105, 0, 0}, {120, 120, 0}}), 0.4);
}

TEST(Obstacles, ATargetJustBehindTheFloorOfAUHoldsNobodyInItWhateverTheHorizon) {
  const std::string u_shape =
      "area.keep_out=[{polygon: [[35, 95], [35, 35], [85, 35], [85, 95], "
      "[83, 95], [83, 37], [37, 37], [37, 95]]}]";
  for (const std::string horizon : {"null", "6"}) {
    const AuditedRun run(kSquare, {u_shape, "target=[{gaussian: {mean: [60, 16], sigma: 7}}]",
                                   "agents.0.start=[60, 50]", "agents.0.dynamics=double_integrator",
                                   "agents.0.max_accel=3", "planner.horizon=" + horizon});
    for (const std::vector<Point>& track : run.tracks) EXPECT_LT(track.back().y(), 35) << horizon;
  }
}

TEST(Obstacles, EachOfTwoFieldsIsCoveredEvenlyByItsOwnAgent) {
  const AuditedRun run(kSquare,
                       {"area.keep_out=[{polygon: [[90, 0], [100, 0], [100, 120], [90, 120]]}]",
                        "agents.0.count=2", "duration=300"});
  EXPECT_NEAR(run.share_in({2, {0, 0, 0}, {45, 120, 0}}), 0.25, 0.03);
  EXPECT_NEAR(run.share_in({2, {45, 0, 0}, {90, 120, 0}}), 0.25, 0.03);
}

TEST(Obstacles, AnAgentFollowsASlotThatIsTooNarrowForItToTheOpen) {
  const AuditedRun run(kSquare,
                       {"area.keep_out=[{polygon: [[0, 30], [50, 30], [50, 58.5], [0, 58.5]]}, "
                        "{polygon: [[0, 61.5], [50, 61.5], [50, 90], [0, 90]]}]",
                        "agents.0.count=1", "agents.0.start=[5, 60]", "safety.clearance=2"});
  EXPECT_GT(run.findings.clearance.least_m().value_or(0), 1);
  EXPECT_NEAR(run.findings.recovering_s[0], 46.0 / 8, 2);
}

TEST(Obstacles, EveryPartOfADiagonalStripGetsItsShare) {
  const AuditedRun run(kSquare, {"area.keep_out=[{polygon: [[0, 14], [106, 120], [0, 120]]}, "
                                 "{polygon: [[14, 0], [120, 0], [120, 106]]}]"});
  ASSERT_TRUE(run.scenario.mission().planner().has_frame());
  expect_no_violation(run);
  // Each end third holds 1,022 of its 3,164 square metres.
  EXPECT_NEAR(run.share_in({2, {0, 0, 0}, {40, 120, 0}}), 0.323, 0.02);
  EXPECT_NEAR(run.share_in({2, {80, 0, 0}, {120, 120, 0}}), 0.323, 0.02);
}

const std::vector<std::string> kCrowd{
    "agents.0.count=6", "target=[{gaussian: {mean: [60, 60], sigma: 10}}]", "safety.separation=5"};

AuditedRun fly_crowd(std::vector<std::string> settings) {
  settings.insert(settings.begin(), kCrowd.begin(), kCrowd.end());
  return AuditedRun(kSquare, std::move(settings));
}

TEST(Separation, HoldsUnderEverySchemeHoweverShortItsRange) {
  for (const Scheme& scheme : kSchemes) {
    const AuditedRun run = fly_crowd({"comms.range=3", "comms.scheme=" + std::string(scheme.name)});
    EXPECT_GE(run.findings.separation.least_m().value_or(0), 5) << scheme.name;
  }
  EXPECT_LT(fly_crowd({"safety.separation=0"}).findings.separation.least_m().value_or(9), 2);
}

TEST(Separation, HoldsThroughABlackoutThatIsShorterThanTheTimeout) {
  const AuditedRun run = fly_crowd(
      {"events=[{at: 40, partition: [agent-1, agent-2, agent-3]}, {at: 49, heal: true}]"});
  EXPECT_GE(run.findings.separation.least_m().value_or(0), 5);
  EXPECT_EQ(total(run.findings.recovering_s), 0);
}

TEST(Separation, SurvivorsForgetADeadTeammateAndMakeRoomWhenItReturns) {
  const AuditedRun run =
      fly_crowd({"events=[{at: 20, kill: agent-1}, {at: 90, restart: agent-1}]"});
  expect_no_violation(run);
  EXPECT_LT(total(run.findings.recovering_s), 3);
  for (int agent = 1; agent < 6; ++agent) EXPECT_GT(run.least_range(agent, 40), 3);
}

TEST(Separation, ATimeoutAsLongAsTheMissionHoldsForThoseWhoStartBehindAPartition) {
  for (const std::string arrival :
       {"{at: 5, kill: agent-1}, {at: 20, restart: agent-1}", "{at: 20, join: agent-1}"}) {
    const AuditedRun run = fly_crowd(
        {"safety.timeout=1000", "events=[" + arrival + ", {at: 10, partition: [agent-1]}]"});
    EXPECT_EQ(run.findings.separation.violations, 0) << arrival;
  }
}

TEST(Separation, FixedWingsThatStartSideBySideHeadApart) {
  const AuditedRun run(kSquare, {"agents.0={count: 2, dynamics: dubins, max_speed: 8, "
                                 "max_turn_rate: 0.5, start: [[10, 10], [16, 10]]}",
                                 "safety.separation=5", "duration=30"});
  EXPECT_GE(run.findings.separation.least_m().value_or(0), 5);
}

TEST(Separation, LayersNeedNoBeacons) {
  const AuditedRun run =
      fly_crowd({"agents.0.altitude=30", "agents.0.altitude_step=5", "comms.loss=1"});
  EXPECT_FALSE(run.scenario.has_beacons());
  EXPECT_GE(run.findings.separation.least_m().value_or(0), 5);
  EXPECT_EQ(run.steps_filtered, 0);
}

TEST(Separation, LayersThatAreTooCloseMakeUpTheRestOnTheGround) {
  const AuditedRun run = fly_crowd({"agents.0.altitude=30", "agents.0.altitude_step=3"});
  EXPECT_TRUE(run.scenario.has_beacons());
  EXPECT_GE(run.findings.separation.least_m().value_or(0), 5);
}

}  // namespace
}  // namespace ergoswarm
