#include "ergoswarm/agent/node/radio/reception.h"

#include <gtest/gtest.h>

#include "ergoswarm/tests/system/by_hand/impostor.h"

namespace ergoswarm {
namespace {

// The step, from `first` on, in which agent 1 hears a bulletin that agent 0 sent in step 50.
std::int64_t step_heard(const std::string& comms, std::int64_t first, std::int64_t clock_step) {
  const Scenario scenario(HandSwarm({.more = "comms: " + comms}).mission);
  Agent agent(scenario, {1, 1}, 0);
  Reception reception(scenario, {1, 1});
  reception.add({.time_s = 5, .bulletin = first_bulletin(scenario, 0, 50)}, clock_step);
  std::int64_t step = first;
  for (; step < 200; ++step) {
    reception.deliver(step, Point::Zero(), agent);
    if (agent.ledger().latest(0) != nullptr) break;
  }
  return step;
}

TEST(Reception, DelaysABulletinByTheMissionsLatency) {
  EXPECT_EQ(step_heard("{}", 50, 50), 50);
  EXPECT_EQ(step_heard("{latency: 0.7}", 50, 50), 57);
}

TEST(Reception, HoldsABacklogUntilTheAgentHasCaughtUpWithIt) {
  EXPECT_EQ(step_heard("{}", 10, 90), 50);
}

TEST(Reception, DoesNotWaitForASenderWhoseClockIsAhead) { EXPECT_EQ(step_heard("{}", 10, 10), 10); }

TEST(Reception, AnAnswerFromTheGroundThatWaitedDoesNotCountAsFresh) {
  const Scenario scenario(HandSwarm({.more = "comms: {scheme: stigmergic, range: 10}"}).mission);
  auto answer = std::make_shared<Bulletin>();
  answer->message.set_sender(2);
  answer->message.set_clock_s(5);
  answer->add(first_bulletin(scenario, 0)->records.front(), 2);

  Agent agent(scenario, {1, 1}, 0);
  Reception reception(scenario, {1, 1});
  reception.deliver(150, Point::Zero(), agent);
  reception.add({.sender = 2, .time_s = 5, .bulletin = answer}, 151);
  reception.deliver(151, Point::Zero(), agent);

  ASSERT_NE(agent.ledger().latest(0), nullptr);
  EXPECT_NEAR(agent.ledger().latest(0)->written_at, 3, 0.15);
}

TEST(Reception, AdviceCrossesAnyRangeButNotIntoAJammedRegion) {
  const Scenario scenario(HandSwarm({.more = R"(comms:
  {scheme: range_limited, range: 1, jammed: [{circle: {center: [80, 80], radius: 5}}]})"})
                              .mission);
  Agent agent(scenario, {1, 1}, 0);
  int heard = 0;
  Reception reception(scenario, {1, 1}, [&](auto&&...) { ++heard; });
  const auto is_heard_at = [&](const Point& place, std::int64_t step) {
    reception.deliver(step, place, agent);
    reception.add({.sender = 2, .dispatch = std::make_shared<v1::Dispatch>()}, step + 1);
    reception.deliver(step + 1, place, agent);
    return std::exchange(heard, 0) > 0;
  };
  EXPECT_TRUE(is_heard_at({50, 50, 0}, 10));
  EXPECT_FALSE(is_heard_at({80, 80, 0}, 12));
}

}  // namespace
}  // namespace ergoswarm
