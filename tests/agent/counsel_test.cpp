#include "ergoswarm/agent/core/counsel.h"

#include <cmath>

#include <gtest/gtest.h>

#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm {
namespace {

using Verdict = OrderBook::Verdict;

class Counselling : public testing::Test {
 protected:
  Counselling() {
    advice.set_expires_s(50);
    *advice.mutable_bands() = scenario.mission().coordinator().bands();
    v1::Advice::Appointment& appointment = *advice.add_appointments();
    appointment.set_agent(0);
    appointment.set_arrive_s(30);
  }

  Verdict hand_over(std::uint64_t version, const Signer& signer) {
    v1::Instruction instruction;
    *instruction.mutable_advice() = advice;
    v1::Dispatch dispatch;
    *dispatch.add_orders() = signer(version, instruction);
    return counsel.hear(1, scenario.team_size(), dispatch);
  }

  Scenario scenario{
      small_mission({"agents.0.battery={endurance: 100}", "stations=[{position: [50, 50]}]",
                     "coordinator.bands=[{agents: scout, longer_than: 100}]"})};
  Signer commander;
  Signer adviser{.key = std::string(kSigningKeyBytes, 'a')};
  Counsel counsel{
      scenario, 0, {commander.swarm_id, order_key_of(commander.key), order_key_of(adviser.key)}};
  v1::Advice advice;
};

TEST_F(Counselling, AdviceHoldsUntilItExpires) {
  ASSERT_EQ(hand_over(5, adviser), Verdict::kNew);
  EXPECT_TRUE(counsel.review(49));
  EXPECT_EQ(counsel.version(), 5);
  EXPECT_NE(counsel.band(), nullptr);
  EXPECT_NE(counsel.appointment(), nullptr);

  EXPECT_TRUE(counsel.review(50));
  EXPECT_EQ(counsel.version(), 0);
  EXPECT_EQ(counsel.band(), nullptr);
  EXPECT_EQ(counsel.appointment(), nullptr);
}

TEST_F(Counselling, NewerAdviceReplacesAllAndTheSameBandCostsNoPlan) {
  hand_over(5, adviser);
  counsel.review(2);
  advice.clear_appointments();
  hand_over(6, adviser);
  EXPECT_FALSE(counsel.review(3));
  EXPECT_EQ(counsel.version(), 6);
  EXPECT_EQ(counsel.appointment(), nullptr);
}

TEST_F(Counselling, ForgedReplayedAndMalformedAdviceChangesNothing) {
  hand_over(5, adviser);
  EXPECT_EQ(hand_over(4, adviser), Verdict::kOutdated);
  EXPECT_EQ(hand_over(9, commander), Verdict::kForged);
  EXPECT_EQ(hand_over(9, {.key = adviser.key, .swarm_id = 8}), Verdict::kForeign);

  const v1::Advice sound = advice;
  std::vector<v1::Advice> malformed(4, sound);
  malformed[0].set_expires_s(NAN);
  malformed[1].mutable_appointments(0)->set_station(1);
  malformed[2].mutable_bands(0)->mutable_levels()->pop_back();
  malformed[3].add_called_back(4);
  for (const v1::Advice& each : malformed) {
    advice = each;
    EXPECT_EQ(hand_over(9, adviser), Verdict::kUnusable);
  }
  counsel.review(2);
  EXPECT_EQ(counsel.version(), 5);
}

}  // namespace
}  // namespace ergoswarm
