#include <string>
#include <tuple>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/tests/sim/orders/ordered_run.h"

namespace ergoswarm {
namespace {

const std::string kThreePlaces = R"(duration: 120
time_step: 0.25
area: {size: [400, 300]}
target:
  - {gaussian: {mean: [80, 220], sigma: 22}}
  - {gaussian: {mean: [320, 70], sigma: 22}}
  - {gaussian: {mean: [300, 240], sigma: 22}}
  - {uniform: {}, weight: 0.3}
agents:
  - {name: drone, count: 3, max_speed: 8, start: [[30, 20], [60, 20], [30, 50]], sensor: {radius: 12, detection: 0.8}}
planner: {iterations: 4}
search: {}
)";

OrderedRun searched(std::vector<std::string> settings) {
  return {kThreePlaces, std::move(settings)};
}

double seen_in(const OrderedRun& run) {
  return run.summary.search.value().probability_seen.value();
}

TEST(Search, SeesMoreThanThePatterns) {
  const double seen = seen_in(searched({}));
  EXPECT_GT(seen, 0.7);
  for (const std::string method : {"lawnmower", "spiral", "random_walk"})
    EXPECT_GT(seen, 1.3 * seen_in(searched({"planner.method=" + method}))) << method;
}

TEST(Search, LeavesAloneWhatATeammateHasSearchedEvenOnPoorLinks) {
  const auto seen_on = [](const std::string& link) {
    return seen_in(
        searched({"target=null", "duration=500", "agents.0.count=2", "agents.0.start=[200, 150]",
                  "agents.0.sensor.detection=1", "planner.iterations=2",
                  "events=[{at: 220, join: drone-2}, {at: 280, kill: drone-1}]", link}));
  };
  const double silent = seen_on("comms.scheme=none");
  for (const std::string link :
       {"comms.loss=0.5", "comms.bandwidth=600", "comms={scheme: range_limited, range: 250}"})
    EXPECT_GT(seen_on(link), silent + 0.05) << link;
}

TEST(Search, ASilentTeamFromOneSpotSplitsUp) {
  const auto seen_by = [](const std::string& count) {
    return seen_in(searched({"comms.scheme=none", "agents.0.start=[200, 150]", "duration=90",
                             "agents.0.count=" + count}));
  };
  EXPECT_GT(seen_by("3"), 1.5 * seen_by("1"));
}

TEST(Search, KeepsToItsBandwidth) {
  for (const AgentSummary& agent : searched({"comms.bandwidth=300"}).summary.agents) {
    EXPECT_LE(agent.bytes_sent, 300 * 130);
    EXPECT_GT(agent.messages_heard, 20);
  }
}

TEST(Search, PatternsSeeAllOfALevelPriorInLittleMoreThanTheLeastTime) {
  const auto seen_by = [](const std::string& method, double passes) {
    return seen_in(
        searched({"target=null", "agents.0.sensor.detection=1", "planner.method=" + method,
                  fmt::format("duration={}", passes * 400 * 300 / (3 * 24 * 8))}));
  };
  EXPECT_GT(seen_by("lawnmower", 1.35), 0.98);
  EXPECT_GT(seen_by("spiral", 1.6), 0.95);
}

TEST(Search, FollowsADrift) {
  const std::vector<std::string> adrift{"target=[{gaussian: {mean: [80, 150], sigma: 35}}]",
                                        "agents.0.count=1", "agents.0.start=[380, 20]",
                                        "search={drift: [1.5, 0.3], spread: 0.5}"};
  const OrderedRun run = searched(adrift);
  EXPECT_GT(seen_in(run), 0.55);
  // A target that is sent stays where it is put.
  std::vector<std::string> still = adrift;
  still.emplace_back("events=[{at: 0, target: [{gaussian: {mean: [80, 150], sigma: 35}}]}]");
  EXPECT_LT(seen_in(searched(still)), seen_in(run) / 2);
}

TEST(Search, ReturnsToGroundThatHasGoneStale) {
  const auto late_visits = [](const std::string& search) {
    const OrderedRun run = searched({search, "duration=240", "agents.0.sensor.detection=1"});
    int visits = 0;
    for (std::uint32_t agent = 0; agent < 3; ++agent) {
      for (const v1::Telemetry& row : run.between(agent, 120, 240))
        visits += (to_point(row.position()) - Point(80, 220, 0)).norm() < 35 ? 1 : 0;
    }
    return visits;
  };
  EXPECT_GT(late_visits("search.stale=30"), 100 + 2 * late_visits("search.hidden=0"));
}

TEST(Search, APatrolOfLevelGroundDoesNotKeepToOneLoop) {
  const OrderedRun run = searched({"target=null", "search.stale=20", "duration=600",
                                   "agents.0.count=1", "agents.0.start=[5, 5]"});
  EXPECT_GT(run.summary.sensed_share.value(), 0.6);
}

TEST(Search, LeavesASpentPeakForOneFarAway) {
  const OrderedRun run =
      searched({"area.size=[1500, 300]", "duration=450", "agents.0.count=1",
                "agents.0.start=[80, 150]", "target=[{gaussian: {mean: [80, 150], sigma: 22}}]",
                "target.1={gaussian: {mean: [1400, 150], sigma: 22}}"});
  EXPECT_GT(seen_in(run), 0.7);
}

TEST(Search, MethodsThatSteerByTheModesDoNotStayOnASearchedPeak) {
  for (const std::string method : {"horizon", "smc"})
    EXPECT_GT(seen_in(searched({"duration=300", "planner.method=" + method})), 0.8) << method;
}

TEST(Search, AFindReachesTheWholeTeamAndOutlastsItsFinder) {
  const OrderedRun run =
      searched({"search.hidden=[[30, 22]]", "agents.0.sensor.detection=1", "duration=40",
                "events=[{at: 10, kill: drone-1}, {at: 20, restart: drone-1}]"});
  ASSERT_EQ(run.at(0, 0.25).finds_size(), 1);
  for (std::uint32_t agent = 0; agent < 3; ++agent) {
    const v1::Status status = run.at(agent, 40).status();
    ASSERT_EQ(status.finds_size(), 1) << agent;
    EXPECT_EQ(std::tuple(status.finds(0).agent(), status.finds(0).time_s(), status.finds(0).y()),
              std::tuple(0, 0.25, 22));
  }
}

TEST(Search, HiddenTargetsAreFoundAsOftenAsTheReportExpects) {
  double found = 0;
  double expected = 0;
  for (int seed = 1; seed <= 8; ++seed) {
    const OrderedRun run =
        searched({fmt::format("seed={}", seed), "search.hidden=32", "planner.method=lawnmower"});
    found += run.summary.search.value().found_share.value() / 8;
    expected += seen_in(run) / 8;
  }
  EXPECT_NEAR(found, expected, 0.09);
}

TEST(Search, LocalisesFromEitherKindOfReading) {
  for (const std::string readings : {"binary", "bearing"}) {
    const OrderedRun run =
        searched({"agents.0.sensor.radius=50", "planner.iterations=12", "search.hidden=[[310, 90]]",
                  "search.localize.readings=" + readings});
    EXPECT_LT(run.summary.search.value().localisation_error_m.value(), 8) << readings;
  }
}

TEST(Search, GoesOnAcrossRecharges) {
  for (const std::string method : {"forage", "lawnmower"}) {
    const OrderedRun run = searched({"duration=600", "planner.method=" + method,
                                     "agents.0.battery={endurance: 200, recharge: 20}",
                                     "stations=[{position: [200, 150], slots: 3}]"});
    EXPECT_LT(run.first_in(v1::MODE_CHARGE, 0), 200) << method;
    EXPECT_GT(run.summary.sensed_share.value(), 0.95) << method;
  }
}

TEST(Hedac, CoversATargetUnderEverySchemeWithNoSearchOrSensor) {
  const auto metric = [](const std::string& setting, const std::string& method = "hedac") {
    return searched({"search=null", "agents.0.sensor=null", "duration=300", "planner.modes=16",
                     setting, "planner.method=" + method})
        .summary.ergodic_metric.value();
  };
  const double aimless = metric("seed=1", "random_walk");
  for (const std::string setting :
       {"comms.scheme=all_to_all", "comms={scheme: range_limited, range: 80}",
        "comms={scheme: stigmergic, range: 40}"})
    EXPECT_LT(metric(setting), aimless / 3) << setting;
  EXPECT_LT(metric("comms.scheme=none"), aimless);
}

class MapMethods : public testing::TestWithParam<std::tuple<DynamicsModel, search::Method>> {};

INSTANTIATE_TEST_SUITE_P(
    For, MapMethods,
    testing::Combine(testing::ValuesIn(dynamics_models().begin(), dynamics_models().end()),
                     testing::ValuesIn(search::methods().begin(), search::methods().end())),
    [](const auto& test) {
      return fmt::format("{}_{}", std::get<0>(test.param).name, std::get<1>(test.param).name);
    });

TEST_P(MapMethods, SearchBeyondAWallAndKeepTheirDistance) {
  const auto& [dynamics, method] = GetParam();
  const OrderedRun run =
      searched({fmt::format("agents.0.dynamics={}", dynamics.name),
                fmt::format("planner.method={}", method.name), "agents.0.max_accel=6",
                "agents.0.max_turn_rate=1.5", "duration=240",
                "area.keep_out=[{polygon: [[180, 0], [183, 0], [183, 230], [180, 230]]}]",
                "safety={separation: 3, clearance: 1}", "wind={velocity: [1, -0.5], gust: 0.2}"});
  EXPECT_EQ(run.violations(), 0);
  EXPECT_GT(seen_in(run), method.is_blind ? 0.3 : 0.7);
}

}  // namespace
}  // namespace ergoswarm
