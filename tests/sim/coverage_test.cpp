#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/trial.h"

namespace ergoswarm {
namespace {

// One run's metric is too much a matter of luck, so this is the geometric mean of three.
double typical_metric(Settings settings) {
  double product = 1;
  for (const char* seed : {"seed=1", "seed=2", "seed=3"}) {
    settings.emplace_back(seed);
    product *= Trial(settings).settled_metric();
  }
  return std::cbrt(product);
}

TEST(Coverage, TalkingBeatsSilenceUnderEachScheme) {
  const double silence = typical_metric({"duration=100", "comms.scheme=none"});
  for (const std::string scheme : {"all_to_all", "range_limited", "stigmergic"}) {
    EXPECT_LT(typical_metric({"duration=100", "comms.scheme=" + scheme}), silence / 2) << scheme;
  }
  for (const char* link : {"comms.loss=0.9", "comms.period=10", "comms.latency=2"}) {
    EXPECT_LT(typical_metric({"duration=100", link}), silence) << link;
  }
}

TEST(Coverage, TalkingBeatsSilenceForATeamOfTwo) {
  EXPECT_LT(typical_metric({"agents.0.count=2", "comms.scheme=all_to_all"}),
            typical_metric({"agents.0.count=2", "comms.scheme=none"}));
}

TEST(Coverage, SurvivorsTakeOverTheShareOfTheDead) {
  const double halved =
      typical_metric({"duration=300", "events=[{at: 50, kill: [scout-1, scout-2, scout-3]}]"});
  EXPECT_LT(halved, 5 * typical_metric({"duration=300", "agents.0.count=3"}));
}

TEST(Coverage, SurvivorsTakeOverWithinRangeAndAfterAPartition) {
  const std::string kill = "{at: 90, kill: [scout-1, scout-2, scout-3]}]";
  const std::string split = "{at: 30, partition: [[scout-1, scout-4]]}, {at: 60, heal: true}, ";
  const double three = typical_metric({"duration=300", "agents.0.count=3"});
  EXPECT_LT(typical_metric({"duration=300", "events=[" + split + kill}), 5 * three);
  for (const std::string scheme : {"range_limited", "stigmergic"}) {
    const Settings link = {"duration=300", "comms.range=80", "comms.scheme=" + scheme};
    Settings halved = link;
    halved.push_back("events=[" + kill);
    Settings half = link;
    half.emplace_back("agents.0.count=3");
    EXPECT_LT(typical_metric(halved), 5 * typical_metric(half)) << scheme;
  }
}

TEST(Coverage, LessPatienceHastensTheTakeoverOnAShortRange) {
  Settings halved = {"comms.scheme=range_limited", "comms.range=20",
                     "events=[{at: 50, kill: [scout-1, scout-2, scout-3]}]"};
  const double patient = typical_metric(halved);
  halved.emplace_back("comms.patience=60");
  EXPECT_LT(typical_metric(halved), patient / 2);
}

TEST(Coverage, ReadingEachOthersFreshMarksDoesNotMakeATeamOvershoot) {
  const double silence = typical_metric({"duration=100", "comms.scheme=none"});
  EXPECT_LT(typical_metric({"duration=100", "comms.scheme=stigmergic", "comms.range=300"}),
            silence / 5);
}

TEST(Coverage, AThinLinkStillHelpsAndAVeryLateOneDoesNoHarm) {
  const double silence = typical_metric({"comms.scheme=none"});
  EXPECT_LT(typical_metric({"comms.bandwidth=60"}), silence / 2);
  EXPECT_LT(typical_metric({"comms.latency=30"}), 1.3 * silence);
}

TEST(Coverage, AgentsLeaveTheEndOfACorridor) {
  for (const std::string method : {"horizon", "smc"}) {
    Trial trial({"area.size=[1000, 5]", "target=[{gaussian: {mean: [500, 2.5], sigma: [160, 1]}}]",
                 "agents.0.start=[1000, 5]", "planner.method=" + method});
    trial.run_to(60);
    for (const auto& rows : trial.rows) EXPECT_LT(rows.back().position(0), 900) << method;
  }
}

TEST(Coverage, AgentsOnALineDoNotMerge) {
  for (const std::string method : {"horizon", "smc"}) {
    Trial trial({"area.size=[100]", "target=[{gaussian: {mean: 50, sigma: 16}}]",
                 "agents.0={count: 2, max_speed: 5, start: 100}", "planner.method=" + method});
    trial.run_to(200);
    double mean_distance = 0;
    for (int step = 1000; step < 2000; ++step) {
      mean_distance +=
          std::abs(trial.rows[0][step].position(0) - trial.rows[1][step].position(0)) / 1000;
    }
    EXPECT_GT(mean_distance, 4) << method;
  }
}

TEST(Coverage, AgentsThatStartOnOnePointSeparate) {
  for (const std::string method : {"horizon", "smc"}) {
    for (const std::string dynamics : {"single_integrator", "double_integrator"}) {
      for (const std::string start : {"[0, 0]", "[100, 100]"}) {
        Trial trial({"target=null", "planner.method=" + method,
                     "agents.0={count: 3, max_speed: 10, max_accel: 5, start: " + start + "}",
                     "agents.0.dynamics=" + dynamics});
        // The first half minute is spent leaving the start together.
        trial.run_to(90);
        for (int one = 0; one < 3; ++one) {
          double mean_distance = 0;
          for (int step = 300; step < 900; ++step) {
            const Point here = to_point(trial.rows[one][step].position());
            const Point there = to_point(trial.rows[(one + 1) % 3][step].position());
            mean_distance += (here - there).norm() / 600;
          }
          EXPECT_GT(mean_distance, 30) << method << ", " << dynamics << ", from " << start;
        }
      }
    }
  }
}

}  // namespace
}  // namespace ergoswarm
