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

TEST(Coverage, LessPatienceHastensTheTakeoverOutOfRange) {
  Settings halved = {"comms.scheme=range_limited",
                     "events=[{at: 50, kill: [scout-1, scout-2, scout-3]}]"};
  const double patient = typical_metric(halved);
  halved.emplace_back("comms.patience=50");
  EXPECT_LT(typical_metric(halved), patient / 2);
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
