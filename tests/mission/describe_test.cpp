#include "ergoswarm/mission/load/describe.h"

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

nlohmann::json figures(std::vector<std::string> settings) {
  return nlohmann::json::parse(describe_mission_json(small_mission(std::move(settings))));
}

void expect_centroid(std::vector<std::string> settings, const std::vector<double>& expected) {
  const nlohmann::json centroid = figures(std::move(settings))["target_centroid"];
  ASSERT_EQ(centroid.size(), expected.size());
  for (size_t axis = 0; axis < expected.size(); ++axis) {
    EXPECT_NEAR(centroid.at(std::string(1, "xyz"[axis])), expected[axis], 1e-3) << axis;
  }
}

TEST(Describe, GivesAnAccountOfEachPart) {
  EXPECT_EQ(describe_mission(small_mission(
                {"target=[{gaussian: {mean: [50, 50], sigma: [4, 2]}}, {uniform: {}, weight: 3}]",
                 "comms={scheme: range_limited, range: 40, loss: 0.25}",
                 "events.0={at: 30, kill: scout-2}"})),
            R"(Mission  small: 100 s in 1000 steps of 0.1 s, seed 1
Area     200 x 100 m
Target   25.0% Gaussian at (50, 50), sigma 4 x 2 m
         75.0% uniform
         centroid (87.5, 50)
Team     3 x scout: single_integrator, 10 m/s
         1 x relay: single_integrator, 5 m/s
Planner  horizon, 10 x 10 modes
Link     range_limited, every 1 s, within 40 m
         25% lost
Events   30 s: scout-2 killed
)");
}

TEST(Describe, ShortensLongLists) {
  EXPECT_THAT(
      describe_mission(small_mission({"agents.0.count=100", "events.0={at: 1, kill: scout}"})),
      testing::EndsWith("scout-11 killed\n         and 89 more\n"));
}

TEST(Describe, GivesTheMainFiguresAsJson) {
  const nlohmann::json json = figures({R"(name=a "b")"});
  EXPECT_EQ(json["name"], R"(a "b")");
  EXPECT_EQ(json["agents"], 4);
  EXPECT_EQ(json["steps"], 1000);
  EXPECT_EQ(json["area_m2"], 20'000);
  EXPECT_EQ(json["area_centroid"], nlohmann::json({{"x", 100}, {"y", 50}}));
  EXPECT_EQ(figures({"area.size.2=10"})["volume_m3"], 200'000);
}

TEST(Describe, FindsTheTargetsCentroidToAMillimetre) {
  expect_centroid({"target.0.grid=[[3, 0], [0, 1]]"}, {75, 37.5});
  expect_centroid({"target.0.samples=[[10, 20], [50, 80], [900, 0]]"}, {30, 50});
  expect_centroid({"target.0.gaussian={mean: [0, 40], sigma: [20, 3]}"},
                  {20 * std::sqrt(2 / std::numbers::pi), 40});
  expect_centroid({"area.size=[200]", "target.0.grid=[0, 1]"}, {150, 0});
  expect_centroid(
      {"area.size.2=60",
       "target.0.gaussian={mean: [70, 40, 25], cov: [[25, 5, 3], [5, 16, 2], [3, 2, 9]]}"},
      {70, 40, 25});
}

}  // namespace
}  // namespace ergoswarm
