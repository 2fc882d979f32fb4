#include "ergoswarm/sim/world/docks.h"

#include <cmath>

#include <gtest/gtest.h>

#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

// One slot, for three agents.
class OneSlot : public testing::Test {
 protected:
  std::optional<v1::DockPermit> ask(std::uint32_t agent, double time_s, bool is_leaving = false) {
    v1::DockRequest request;
    request.set_agent(agent);
    request.set_time_s(time_s);
    request.set_is_leaving(is_leaving);
    return docks->answer(request);
  }

  bool gets_slot(std::uint32_t agent, double time_s) {
    const std::optional<v1::DockPermit> permit = ask(agent, time_s);
    return permit && permit->place() == 0;
  }

  Scenario scenario{
      small_mission({"agents.0.battery={endurance: 100}", "stations=[{position: [50, 50]}]"})};
  std::optional<Docks> docks{scenario};
  double lease_s = Docks::lease_s(scenario.mission());
};

TEST_F(OneSlot, GoesToThoseWhoWaitInTheOrderThatTheyCame) {
  EXPECT_TRUE(gets_slot(0, 1));
  EXPECT_NE(ask(2, 2).value().place(), ask(1, 3).value().place());
  EXPECT_FALSE(ask(0, 4, /*is_leaving=*/true));
  EXPECT_FALSE(gets_slot(1, 4));
  EXPECT_TRUE(gets_slot(2, 4));
}

TEST_F(OneSlot, ComesFreeOnlyWhenASilentHoldersPermitHasLapsed) {
  const double until_s = ask(0, 1).value().until_s();
  EXPECT_EQ(until_s, 1 + lease_s);
  EXPECT_FALSE(gets_slot(1, until_s - 0.1));
  EXPECT_TRUE(gets_slot(1, until_s));
  EXPECT_FALSE(gets_slot(0, until_s + 1));
}

TEST_F(OneSlot, IsNotGivenOutWhileAFormerGroundsPermitsMayHold) {
  docks.emplace(scenario, 20);
  EXPECT_FALSE(ask(0, 19));
  EXPECT_TRUE(gets_slot(0, 20));
}

TEST_F(OneSlot, IgnoresLateAndMalformedRequests) {
  EXPECT_TRUE(gets_slot(0, 10));
  EXPECT_FALSE(ask(0, 9, /*is_leaving=*/true));
  EXPECT_FALSE(ask(4, 10) || ask(1, NAN) || ask(1, 1e9));
  EXPECT_FALSE(gets_slot(1, 11));
}

}  // namespace
}  // namespace ergoswarm
