#include <nlohmann/json.hpp>

#include "ergoswarm/tests/cli/terminal.h"

namespace ergoswarm {
namespace {

class PlanCommand : public Terminal {
 protected:
  PlanCommand() {
    std::filesystem::copy_file(ERGOSWARM_SOURCE_DIR "/examples/quickest/quickest.yaml",
                               folder_ / "q.yaml");
  }

  [[nodiscard]] nlohmann::json json_in(const std::string& file) const {
    return nlohmann::json::parse(folder_.read(file));
  }
};

TEST_F(PlanCommand, WritesTheUsualFolderAndAFileForEachVehicle) {
  EXPECT_THAT(succeed("ergoswarm check q.yaml"),
              testing::HasSubstr("the least time with the fourier metric at most 0.005"));
  succeed("ergoswarm plan q.yaml -o out --set plan.starts=1 --set plan.waypoints=30");
  const nlohmann::json summary = json_in("out/summary.json");
  EXPECT_EQ(summary["kind"], "plan");
  EXPECT_LE(summary["bound_metric"], 0.005);
  EXPECT_NEAR(summary["bound_metric"], summary["ergodic_metric"], 1e-9);
  EXPECT_NEAR(summary["final_time"], summary["end_s"], 1e-9);
  EXPECT_GT(summary["solve_seconds"], 0);
  EXPECT_GE(summary["least_separation_m"], 10);
  EXPECT_GE(summary["least_clearance_m"], 5);
  EXPECT_NEAR(nlohmann::json::parse(
                  succeed("ergoswarm score q.yaml out/trajectories.csv --json"))["ergodic_metric"],
              summary["ergodic_metric"], 1e-7);

  const nlohmann::json items = json_in("out/drone-2.waypoints.plan")["mission"]["items"];
  ASSERT_EQ(items.size(), 32);
  EXPECT_EQ(items[0]["command"], 22);
  EXPECT_EQ(items[31]["params"][6], 40);
  EXPECT_NEAR(items[31]["params"][4], 47.3972 + 20 / 111'180.0, 1e-6);
  EXPECT_NEAR(items[31]["params"][5], items[0]["params"][5], 1e-6);

  std::filesystem::remove(folder_ / "out/summary.json");
  succeed("ergoswarm report out");
  EXPECT_EQ(json_in("out/summary.json"), summary);
  succeed("ergoswarm plan m.yaml -o out --overwrite");
  EXPECT_FALSE(std::filesystem::exists(folder_ / "out/drone-2.waypoints.plan"));
}

TEST_F(PlanCommand, SendsNoAircraftToTheFloorOfAVolume) {
  succeed(
      "ergoswarm plan m.yaml -o out --set 'area={size: [60, 40, 20], origin: {lat: 47, lon: 8}}' "
      "--set target=null --set agents.0.count=1 --set 'agents.0.start=[10, 10, 0]'");
  EXPECT_EQ(json_in("out/duck-1.waypoints.plan")["mission"]["items"][0]["params"][6], 2);
}

TEST_F(PlanCommand, WritesNoWaypointsThatCutThroughAKeepOut) {
  const std::string text = succeed(
      "ergoswarm plan q.yaml -o out --set plan.starts=1 --set plan.waypoints=2 --set "
      "'agents.0.goal=[[280, 180], [20, 180]]'");
  EXPECT_THAT(text, testing::HasSubstr("none for drone-1"));
  EXPECT_FALSE(std::filesystem::exists(folder_ / "out/drone-1.waypoints.plan"));
}

TEST_F(PlanCommand, WarnsOfWaypointsThatOnlyTimingKeepsApart) {
  const std::string plan = "ergoswarm plan q.yaml --set plan.starts=1 --set plan.bound=0.05 ";
  const auto warns = testing::HasSubstr("waypoints have no times");
  EXPECT_THAT(succeed(plan + "-o level"), warns);
  EXPECT_THAT(succeed(plan + "-o layered --set agents.0.altitude_step=10"), testing::Not(warns));
}

TEST_F(PlanCommand, RefusesWithTheReason) {
  expect_refused("ergoswarm plan q.yaml -o out --set plan.optimizer=flow",
                 "flow cannot keep to a bound on the metric; use nlp");
  expect_refused("ergoswarm check q.yaml --set plan.metric=mmd",
                 "the metric which plan.bound limits");
  expect_refused("ergoswarm plan q.yaml -o out --set plan.bound=null", "plan.bound");
  expect_refused("ergoswarm plan q.yaml -o out --set 'agents.0.goal=[200, 30]'",
                 "closer than their separation");
  expect_refused("ergoswarm plan m.yaml -o out --set 'events=[{at: 5, kill: duck-1}]'",
                 "one unbroken flight");
  expect_refused("ergoswarm sim q.yaml -o out", "only `ergoswarm plan` ends at a goal");
}

TEST_F(PlanCommand, ASolveThatFailsLeavesNothingThatLooksLikeAPlan) {
  for (const auto& [setting, reason] :
       {std::pair("plan.iterations=3", "did not converge"),
        std::pair("plan.bound=1e-9", "no plan was found within the bound"),
        std::pair("agents.0.battery.endurance=5", "down to its reserve")}) {
    const Reply reply = type(std::string("ergoswarm plan m.yaml -o out --set ") + setting);
    EXPECT_EQ(reply.status, 1);
    EXPECT_THAT(reply.err, testing::HasSubstr(reason));
    EXPECT_FALSE(std::filesystem::exists(folder_ / "out"));
  }
}

}  // namespace
}  // namespace ergoswarm
