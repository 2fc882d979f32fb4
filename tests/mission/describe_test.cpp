#include "ergoswarm/mission/load/describe/describe.h"

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/tests/mission/areas/area_files.h"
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

TEST_F(AreaFiles, CheckGivesAnAccountOfTheFilesAndTheGround) {
  const std::string marker =
      R"({"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 1]}})";
  const std::string area = file(
      "yard.json",
      collection({polygon(box(0, 0, 60, 50) + ", " + box(10, 10, 20, 20)),
                  polygon(box(80, 0, 100, 50)), marker}),
      "crs: local, origin: {lat: 47, lon: 8}, keep_out: [{polygon: " + box(0, 40, 39, 50) + "}]");
  EXPECT_THAT(describe_mission(load(area, {"agents.0.start=[65, 5]"})), testing::HasSubstr(R"(
Area     100 x 50 m
         yard.json: GeoJSON, 2 polygons, in plain metres
           skipped 1 point
         keep out of 1 polygon
         x runs east and y north from lat 47.000000, lon 8.000000
         2510 m^2 to cover, in 1 part with 1 hole; 390 m^2 (10%) kept out
         no agent can reach 1 more part, 1000 m^2 (28.5% of the free ground)
           28.5% around (90.00, 25.00)
Target   100.0% uniform
         centroid (32.23, 22.29), at lat 47.000200, lon 8.000424
Team     1 x agent: single_integrator, 1 m/s
         agent-1 starts outside the outline, 5 m from free ground
)"));
}

TEST(Describe, GivesTheVehiclesLimitsTheSafetyTheWindAndThePlannersFrame) {
  v1::Mission mission = small_mission(
      {"safety={separation: 5, clearance: 2, timeout: 8}", "wind={velocity: [1, -2], gust: 0.5}"});
  v1::Member& relay = *mission.mutable_agents(3);
  relay.set_max_turn_rate_radps(0.25);
  relay.set_heading_rad(1.5);
  relay.set_altitude_m(40);
  relay.set_position_noise_m(0.3);
  relay.mutable_sensor()->set_radius_m(15);
  relay.mutable_sensor()->set_detection(0.9);
  v1::Planner::Frame& frame = *mission.mutable_planner()->mutable_frame();
  frame.set_yaw_rad(std::numbers::pi / 6);
  for (const double side : {220, 30}) {
    frame.add_lower(-10);
    frame.add_upper(side - 10);
  }
  mission.mutable_target(0)->set_source("prior.tif, a GeoTIFF");
  EXPECT_THAT(describe_mission(mission), testing::HasSubstr(R"(
Target   100.0% prior.tif, a GeoTIFF
         centroid (100, 50)
Team     3 x scout: single_integrator, 10 m/s
         1 x relay: single_integrator, 5 m/s, 0.25 rad/s (a radius of 20 m at full speed)
           heading 4 degrees from north, at 40 m up, 0.3 m of position noise, detects 90% within 15 m
Safety   5 m between agents; a neighbour silent for 8 s is forgotten
         2 m from the boundary and keep-outs
Wind     1 m/s to the east and -2 to the north, with gusts of up to 0.5 m/s
Planner  horizon, 10 x 10 modes
         the modes span 220 x 30 m, at +30.0 degrees to the x axis
)"));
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
  EXPECT_EQ(json["warnings"], nlohmann::json::array());
  EXPECT_EQ(figures({"comms.bandwidth=0.01"})["warnings"].size(), 1);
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
