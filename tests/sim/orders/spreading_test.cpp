#include <string>

#include <gmock/gmock.h>

#include "ergoswarm/tests/sim/orders/ordered_run.h"

namespace ergoswarm {
namespace {

constexpr std::uint32_t kChainLinks = 5;

const std::string kChain = R"(duration: 60
area: {size: [400, 100]}
agents: [{name: scout, count: 5, max_speed: 8, start: [[40, 50], [120, 50], [200, 50], [280, 50], [360, 50]]}]
comms: {range: 100}
)";

// When the last agent was first in that mode.
double all_in(v1::Mode mode, const OrderedRun& run) {
  double time_s = 0;
  for (std::uint32_t agent = 0; agent < kChainLinks; ++agent) {
    time_s = std::max(time_s, run.first_in(mode, agent));
  }
  return time_s;
}

TEST(AnOrder, ReachesAllFromOneAgentUnderEveryScheme) {
  for (const Scheme& scheme : kSchemes) {
    const OrderedRun run(kChain, {"comms.scheme=" + std::string(scheme.name),
                                  "events=[{at: 0, send: pause, via: scout-5}]"});
    EXPECT_LT(all_in(v1::MODE_PAUSE, run), 0.5) << scheme.name;
  }
}

TEST(AnOrder, GoesHopByHopOverALossyLink) {
  const OrderedRun run(kChain,
                       {"comms={scheme: range_limited, range: 100, loss: 0.3, latency: 0.5}",
                        "agents.0.max_speed=0.5", "events=[{at: 0, send: pause, via: scout-1}]"});
  for (std::uint32_t agent = 1; agent < kChainLinks; ++agent) {
    EXPECT_GT(run.first_in(v1::MODE_PAUSE, agent), run.first_in(v1::MODE_PAUSE, agent - 1) + 0.4);
  }
  EXPECT_LT(all_in(v1::MODE_PAUSE, run), 10);
}

TEST(AnOrder, WaitsForAPartitionToHeal) {
  const OrderedRun run(kChain, {"events=[{at: 1, partition: [scout-5]}, "
                                "{at: 5, send: pause, via: scout-1}, {at: 50, heal: true}]"});
  EXPECT_LT(run.first_in(v1::MODE_PAUSE, 3), 5.5);
  EXPECT_NEAR(run.first_in(v1::MODE_PAUSE, 4), 51, 1);
}

TEST(AnOrder, ReachesAnAgentThatRestartsOrJoinsLater) {
  const OrderedRun run(kChain,
                       {"events=[{at: 2, target: [{gaussian: {mean: [50, 50], sigma: 20}}]}, "
                        "{at: 3, target: [{gaussian: {mean: [300, 50], sigma: 20}}]}, "
                        "{at: 4, keep_out: [{circle: {center: [200, 80], radius: 10}}]}, "
                        "{at: 5, send: recall, agent: scout-2}, {at: 30, kill: scout-2}, "
                        "{at: 45, restart: scout-2}, {at: 45, join: scout-3}]"});
  for (const std::uint32_t agent : {1, 2}) {
    EXPECT_EQ(run.at(agent, 47).target_version(), 2);
    EXPECT_EQ(run.at(agent, 47).keep_outs_version(), 3);
  }
  EXPECT_EQ(run.at(1, 60).mode(), v1::MODE_HOME);
  EXPECT_EQ(run.at(2, 60).mode(), v1::MODE_COVER);
}

TEST(AnOrder, ToStopWaitsForThoseWhoAreOutOfRange) {
  const OrderedRun run(kChain, {"duration=2000", "comms={scheme: range_limited, range: 30}",
                                "events=[{at: 10, send: stop, via: scout-1}]"});
  EXPECT_GT(all_in(v1::MODE_STOP, run), 35);
  EXPECT_LT(all_in(v1::MODE_STOP, run), 1000);
}

TEST(AnOrder, ToStopEndsATeamThatHasItButCannotHearEachOther) {
  const OrderedRun run(kChain,
                       {"comms={scheme: range_limited, range: 5}", "events=[{at: 1, send: stop}]"});
  EXPECT_NEAR(run.summary.end_s, 4, 0.5);
}

TEST(AnOrder, ToStopDoesNotWaitForEverForTheDead) {
  const OrderedRun run(kChain, {"events=[{at: 5, kill: scout-3}, {at: 10, send: stop}]"});
  EXPECT_NEAR(run.summary.end_s, 30, 0.5);
  EXPECT_THAT(summary_text(run.summary), testing::HasSubstr("ended early   scout-3 at 4.9 s\n"));
}

TEST(AnOrder, ThatAnAgentLacksShowsInTheReportAsATrespass) {
  const OrderedRun run(
      kChain,
      {"agents.0.max_speed=0.2",
       "events=[{at: 0, partition: [scout-5]}, {at: 30, heal: true}, {at: 10, via: scout-1, "
       "keep_out: [{circle: {center: [360, 50], radius: 20}}]}]"});
  EXPECT_NEAR(run.summary.agents[4].trespass_s, 21, 1);
  EXPECT_EQ(run.summary.agents[3].trespass_s, 0);
  EXPECT_EQ(run.violations(), 0);
}

TEST(AnOrder, LeavesASimulationTheSameEachTime) {
  const auto last_row = [] {
    return OrderedRun(kChain,
                      {"comms.loss=0.4", "events=[{at: 5, via: scout-2, target: [{uniform: {}}]}]"})
        .rows[0]
        .back()
        .SerializeAsString();
  };
  EXPECT_EQ(last_row(), last_row());
}

}  // namespace
}  // namespace ergoswarm
