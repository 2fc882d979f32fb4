#include "ergoswarm/coordinator/core/coordinator.h"

#include <cmath>

#include <gmock/gmock.h>

#include "ergoswarm/mission/model/orders/advice.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// Three scouts that are 5 s from a station with one slot, and a relay that never tires.
class Advising : public testing::Test {
 protected:
  Advising() {
    for (std::uint32_t agent = 0; agent < rows.size(); ++agent) {
      rows[agent].set_agent(agent);
      rows[agent].set_mode(v1::MODE_COVER);
      if (agent == 3) continue;
      rows[agent].set_battery(0.9);
      rows[agent].mutable_trips()->add_expected_s(5);
      rows[agent].mutable_trips()->add_budget_s(8);
    }
  }

  // Returns the last thing that was handed over.
  std::optional<Coordinator::Handover> pass(double seconds) {
    std::optional<Coordinator::Handover> last;
    for (const double end_s = now + seconds; now < end_s; now += 0.1) {
      for (v1::Telemetry& row : rows) {
        row.set_time_s(now);
        if (row.agent() != silent) coordinator->hear(row);
      }
      if (auto handover = coordinator->tick()) last = std::move(handover);
    }
    return last;
  }

  void put_in_slot(std::uint32_t agent, double charge) {
    rows[agent].set_mode(v1::MODE_CHARGE);
    rows[agent].set_station(0);
    rows[agent].set_battery(charge);
  }

  [[nodiscard]] std::vector<std::uint32_t> queue() const {
    std::vector<std::uint32_t> agents;
    for (const auto& booked : coordinator->advice().appointments())
      agents.push_back(booked.agent());
    return agents;
  }

  [[nodiscard]] double arrival_s(int place) const {
    return coordinator->advice().appointments().at(place).arrive_s();
  }

  Scenario scenario{small_mission({"duration=1000", "comms.latency=8",
                                   "agents.0.battery={endurance: 250, recharge: 20}",
                                   "stations=[{position: [50, 50]}]", "coordinator.min_active=3"})};
  Signer adviser;
  Coordinator::Identity identity{adviser.swarm_id, adviser.key, 1};
  std::optional<Coordinator> coordinator{std::in_place, scenario, identity};
  std::vector<v1::Telemetry> rows{4};
  std::optional<std::uint32_t> silent;
  double now = 0;
};

TEST_F(Advising, BooksOneAfterAnotherWithTheEmptiestFirstAndAllInTime) {
  rows[0].set_battery(0.88);
  rows[2].set_battery(0.86);
  pass(0.05);
  ASSERT_THAT(queue(), ElementsAre(2, 0, 1));
  for (const int place : {1, 2}) EXPECT_GT(arrival_s(place) - arrival_s(place - 1), 20);
  const double last_moment_s = (0.9 - 0.15) * 250;
  EXPECT_LT(arrival_s(2), last_moment_s);
  EXPECT_GT(arrival_s(2), last_moment_s - 30);
}

TEST_F(Advising, GivesBackTheBookingOfOneThatDies) {
  pass(1);
  ASSERT_THAT(queue(), testing::UnorderedElementsAre(0, 1, 2));
  const double first_s = arrival_s(0);
  silent = queue()[2];
  pass(3 * notice_s(scenario.mission()));
  EXPECT_EQ(queue().size(), 2);
  EXPECT_THAT(queue(), testing::Not(testing::Contains(*silent)));
  EXPECT_GT(arrival_s(0) - coordinator->time_s(), first_s + 20);
}

TEST_F(Advising, CallsBackOneThatIsHalfFullOnlyWhenTooFewCover) {
  put_in_slot(0, 0.7);
  pass(1);
  EXPECT_THAT(coordinator->advice().called_back(), IsEmpty());
  silent = 3;
  pass(3 * notice_s(scenario.mission()));
  EXPECT_THAT(coordinator->advice().called_back(), ElementsAre(0));
  put_in_slot(0, 0.3);
  pass(6 * notice_s(scenario.mission()));
  EXPECT_THAT(coordinator->advice().called_back(), IsEmpty());
}

TEST_F(Advising, RepeatsSignedAdviceOnlyToThoseWhoLackIt) {
  const Coordinator::Handover first = pass(0.05).value();
  EXPECT_TRUE(first.is_new);
  OrderBook book(adviser.authority(), 4, [](const v1::Instruction&) { return true; });
  ASSERT_EQ(book.add(first.dispatch.advice().orders(0)), OrderBook::Verdict::kNew);

  for (const int agent : {0, 1, 3})
    rows[agent].set_advice_version(book.entries()[0].order.version());
  const Coordinator::Handover again = pass(1).value();
  EXPECT_FALSE(again.is_new);
  EXPECT_THAT(again.agents, ElementsAre(2));
  rows[2].set_advice_version(rows[0].advice_version());
  EXPECT_FALSE(pass(1));
}

TEST_F(Advising, ASuccessorOutranksItWithNothingStored) {
  OrderBook book(adviser.authority(), 4, [](const v1::Instruction&) { return true; });
  book.add(pass(5).value().dispatch.advice().orders(0));
  identity.process = 0;
  coordinator.emplace(scenario, identity);
  EXPECT_EQ(book.add(pass(1).value().dispatch.advice().orders(0)), OrderBook::Verdict::kNew);
}

TEST_F(Advising, IgnoresMalformedRows) {
  std::vector<v1::Telemetry> bad(5, rows[0]);
  for (v1::Telemetry& row : bad) row.set_time_s(500);
  bad[0].set_agent(4);
  bad[1].set_battery(NAN);
  bad[2].set_station(1);
  bad[3].mutable_trips()->add_budget_s(1);
  bad[4].set_time_s(1e9);
  for (const v1::Telemetry& row : bad) coordinator->hear(row);
  EXPECT_EQ(coordinator->time_s(), 0);
  EXPECT_FALSE(coordinator->tick());
}

}  // namespace
}  // namespace ergoswarm
