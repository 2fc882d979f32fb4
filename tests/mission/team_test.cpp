#include <numbers>

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

LoadedMission load_team(std::vector<std::string> settings) {
  constexpr std::string_view kYaml = R"(duration: 10
area: {size: [200, 100]}
agents: [{name: wing, count: 6, dynamics: dubins, max_speed: 10, max_turn_rate: 2}]
)";
  return parse_mission(kYaml, "team.yaml", {.settings = std::move(settings)});
}

std::string team_refusal(std::vector<std::string> settings) {
  try {
    const Scenario scenario(load_team(std::move(settings)).mission);
  } catch (const BadInput& error) {
    return error.what();
  }
  return "accepted";
}

const std::string kDividingWall =
    "area.keep_out=[{polygon: [[150, 0], [160, 0], [160, 100], [150, 100]]}]";

TEST(Starts, RandomOnesKeepClearOfWallsAndOfThoseThatAreGiven) {
  const Scenario scenario(load_team({kDividingWall, "safety={separation: 12, clearance: 3}",
                                     "agents.1={max_speed: 5, start: [70, 50]}"})
                              .mission);
  int in_small_part = 0;
  for (std::uint32_t agent = 0; agent < 6; ++agent) {
    const Point centre = scenario.dynamics(agent).refuge(scenario.start(agent), 0).axis.from;
    in_small_part += centre.x() > 160 ? 1 : 0;
    EXPECT_GT(scenario.space().clearance(centre), 5 + 3);
    for (std::uint32_t other = agent + 1; other < 7; ++other) {
      const Refuge theirs = scenario.dynamics(other).refuge(scenario.start(other), 0);
      EXPECT_GT((theirs.axis.from - centre).norm(), 5 + theirs.radius + 12);
    }
  }
  EXPECT_EQ(in_small_part, 2);
}

TEST(Starts, NoneIsDrawnInAClosetWhoseDoorIsTooNarrow) {
  const v1::Mission mission =
      load_team({"area.keep_out=[{polygon: [[90, 40], [120, 40], [120, 70], [90, 70], [90, 56], "
                 "[91, 56], [91, 69], [119, 69], [119, 41], [91, 41], [91, 55], [90, 55]]}]",
                 "agents.0={count: 200, max_speed: 1}", "safety.clearance=1",
                 "area.size=[300, 150]"})
          .mission;
  EXPECT_EQ(mission.area().unreachable_size(), 1);
}

TEST(Starts, TheResolvedMissionHasTheSameStartsAndHeadings) {
  const LoadedMission first =
      load_team({kDividingWall, "safety.separation=5",
                 "agents.1={dynamics: unicycle, max_speed: 5, max_turn_rate: 1, start: [70, 50]}"});
  EXPECT_EQ(parse_mission(first.resolved_yaml, "resolved.yaml").mission.SerializeAsString(),
            first.mission.SerializeAsString());
}

TEST(Starts, AHeadingIsABearingAndByDefaultLeadsAwayFromACorner) {
  const auto heading = [](const std::string& setting) {
    return load_team({"agents.0.count=1", setting}).mission.agents(0).heading_rad();
  };
  EXPECT_NEAR(heading("agents.0.heading=0"), std::numbers::pi / 2, 1e-12);
  EXPECT_NEAR(heading("agents.0.heading=135"), -std::numbers::pi / 4, 1e-12);
  EXPECT_NEAR(heading("agents.0.start=[200, 0]"), 3 * std::numbers::pi / 4, 1e-12);
}

TEST(Starts, MayBeGivenInDegreesOnTheEarth) {
  const v1::Mission mission = load_team({"area.origin={lat: 47, lon: 8}", "agents.0.count=2",
                                         "agents.0.start=[{lat: 47.0005, lon: 8.001}, [20, 30]]"})
                                  .mission;
  EXPECT_NEAR(mission.agents(0).start(0), 76.06, 0.02);
  EXPECT_NEAR(mission.agents(0).start(1), 55.59, 0.02);
  EXPECT_EQ(mission.agents(1).start(1), 30);
}

TEST(Team, WhatCannotBeSafeIsRefusedWithTheKeyThatSettlesIt) {
  using testing::HasSubstr;
  EXPECT_THAT(team_refusal({"area.size=[9, 9, 9]"}), HasSubstr("expected an integrator"));
  EXPECT_THAT(team_refusal({"agents.0.max_turn_rate=null"}), HasSubstr("max_turn_rate: missing"));
  EXPECT_THAT(team_refusal({"wind.velocity=[6, -8]"}), HasSubstr("more than the wind's 10"));
  EXPECT_THAT(team_refusal({"agents.0.max_turn_rate=0.1"}), HasSubstr("no room to start wing-1"));
  EXPECT_THAT(team_refusal({"agents.0.max_turn_rate=0.1", "agents.0.start=[50, 50]"}),
              HasSubstr("needs 100 m on every side"));
  EXPECT_THAT(team_refusal({"time_step=1"}), HasSubstr("time_step: got 1 s"));
  EXPECT_THAT(team_refusal({"safety.separation=1", "comms.latency=10"}),
              HasSubstr("safety.timeout"));
  EXPECT_THAT(team_refusal({"agents.0.start={lat: 1, lon: 2}"}), HasSubstr("Earth"));
  EXPECT_THAT(team_refusal({"agents.0.heading=[1, 2]"}), HasSubstr("a list of 6 headings"));
  EXPECT_THAT(team_refusal({"agents.0.altitude_step=5"}), HasSubstr("altitude: missing"));
  EXPECT_THAT(team_refusal({"agents.1={max_speed: 1, altitude: 5}"}),
              HasSubstr("every group, or for none"));
}

TEST(Team, CheckWarnsOfALinkThatCanOutlastTheTimeout) {
  const auto words = [](const std::string& setting) {
    return describe_mission(load_team({"safety.separation=2", "duration=100", setting}).mission);
  };
  EXPECT_THAT(words("comms.loss=1"), testing::HasSubstr("warning: loss may outlast"));
  EXPECT_THAT(words("events=[{at: 5, partition: [wing-1]}]"),
              testing::HasSubstr("warning: a partition"));
  EXPECT_THAT(words("comms.loss=0.9"), testing::Not(testing::HasSubstr("warning")));
}

TEST(PlanningFrame, LiesAlongADiagonalStripAndHoldsItsWholeTarget) {
  const std::vector<std::string> strip{
      "area={size: [1000, 1000], keep_out: [{polygon: [[0, 60], [940, 1000], [0, 1000]]}, "
      "{polygon: [[60, 0], [1000, 0], [1000, 940]]}]}"};
  const Scenario scenario(load_team(strip).mission);
  const v1::Planner& planner = scenario.mission().planner();
  EXPECT_NEAR(std::abs(planner.frame().yaw_rad()), std::numbers::pi / 4, 1e-9);
  EXPECT_NEAR(scenario.basis().box().size().head<2>().minCoeff(), 60 * std::numbers::sqrt2, 1e-6);
  EXPECT_THAT(planner.modes(), testing::UnorderedElementsAre(20, 5));
  // On its own axes the strip is nearly a uniform box.
  EXPECT_LT(scenario.target().tail(99).cwiseAbs().maxCoeff(), 0.06);
  for (std::uint32_t agent = 0; agent < 6; ++agent) {
    EXPECT_TRUE(
        scenario.basis().box().contains(scenario.to_planning(scenario.start(agent)).position));
  }

  EXPECT_FALSE(load_team({strip[0], "planner.align=false"}).mission.planner().has_frame());
  EXPECT_FALSE(load_team({kDividingWall}).mission.planner().has_frame());
}

}  // namespace
}  // namespace ergoswarm
