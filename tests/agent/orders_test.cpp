#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm {
namespace {

const Signer kOperator;
const State kMidfield{{90, 40, 0}};

TEST(AnAgent, DoesJustTheSameAfterForgedReplayedAndImpossibleOrders) {
  const Scenario scenario(small_mission());
  const v1::Instruction stop = conduct(v1::Instruction::CONDUCT_STOP);
  v1::Instruction impossible = flat_target();
  impossible.mutable_target()->mutable_layers(0)->set_weight(NAN);
  const std::vector refused = {kOperator(1, stop), Signer{.swarm_id = 8}(9, stop),
                               Signer{.key = std::string(32, 'x')}(9, stop),
                               kOperator(9, impossible)};

  Agent left_alone(scenario, {0, 1}, 0, kOperator.authority());
  Agent pestered(scenario, {0, 1}, 0, kOperator.authority());
  for (Agent* agent : {&left_alone, &pestered}) {
    agent->take(0, kOperator(2, conduct(v1::Instruction::CONDUCT_COVER)));
  }
  for (int step = 0; step < 40; ++step) {
    v1::Dispatch dispatch;
    *dispatch.add_orders() = refused[step % refused.size()];
    EXPECT_GE(pestered.hear(step, 1, dispatch), OrderBook::Verdict::kOutdated);
    EXPECT_GE(pestered.take(step, dispatch.orders(0)), OrderBook::Verdict::kOutdated);
    EXPECT_EQ(pestered.tick(step, kMidfield).command, left_alone.tick(step, kMidfield).command);
  }
  EXPECT_EQ(pestered.memory(40).SerializeAsString(), left_alone.memory(40).SerializeAsString());
}

TEST(AnAgent, FollowsRememberedOrdersFromItsFirstStepAndRefusesOlderOnes) {
  const Scenario scenario(small_mission());
  Agent before(scenario, {0, 1}, 0, kOperator.authority());
  before.take(0, kOperator(2, conduct(v1::Instruction::CONDUCT_PAUSE)));
  before.take(0, kOperator(3, flat_target()));

  Agent after(scenario, {0, 2}, 50, kOperator.authority());
  after.remember(50, before.memory(0));
  EXPECT_EQ(after.take(50, kOperator(1, conduct(v1::Instruction::CONDUCT_COVER))),
            OrderBook::Verdict::kOutdated);
  EXPECT_TRUE(after.tick(50, kMidfield).command.isZero());
  EXPECT_EQ(after.mode(), v1::MODE_PAUSE);
  EXPECT_EQ(after.telemetry(50, kMidfield).target_version(), 3);
}

TEST(AnAgent, CountsNoPausedTimeAndKeepsItsTotalAcrossANewTarget) {
  const Scenario scenario(small_mission());
  Agent agent(scenario, {0, 1}, 0, kOperator.authority());
  for (int step = 0; step <= 100; ++step) {
    if (step == 20) agent.take(step, kOperator(1, conduct(v1::Instruction::CONDUCT_PAUSE)));
    if (step == 50) agent.take(step, kOperator(2, conduct(v1::Instruction::CONDUCT_COVER)));
    if (step == 70) agent.take(step, kOperator(3, flat_target()));
    std::ignore = agent.tick(step, kMidfield);
  }
  EXPECT_NEAR(agent.ledger().covered_s(0), 7, 1e-5);
  EXPECT_NEAR(agent.ledger().latest(0)->record->integral[0], 3, 1e-5);
}

}  // namespace
}  // namespace ergoswarm
