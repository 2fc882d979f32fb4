#include "ergoswarm/agent/core/agent.h"

#include <set>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

const State kParked{{31.25, 77.5, 0}};

std::vector<int> sending_steps(const Scenario& scenario, std::uint32_t index, int steps) {
  Agent agent(scenario, {index, 1}, 0);
  std::vector<int> sent;
  for (int step = 0; step < steps; ++step) {
    if (agent.tick(step, kParked).bulletin) sent.push_back(step);
  }
  return sent;
}

// Runs an agent that stays where it is, and returns its last bulletin.
BulletinPtr park(Agent& agent, const State& state, int steps) {
  BulletinPtr last;
  for (int step = 0; step < steps; ++step) {
    if (const BulletinPtr bulletin = agent.tick(step, state).bulletin) last = bulletin;
  }
  return last;
}

TEST(Agent, SendsOnceAPeriodInATurnOfItsOwn) {
  const Scenario scenario(small_mission());
  std::set<int> steps;
  for (std::uint32_t index = 0; index < 4; ++index) {
    const std::vector<int> sent = sending_steps(scenario, index, 100);
    EXPECT_EQ(sent.size(), 10);
    steps.insert(sent.begin(), sent.end());
  }
  EXPECT_EQ(steps.size(), 40);
}

TEST(Agent, KeepsAPeriodThatIsNotAWholeNumberOfSteps) {
  EXPECT_EQ(sending_steps(Scenario(small_mission({"comms.period=0.25"})), 1, 100).size(), 40);
}

v1::Beacon beacon_from(std::uint32_t sender, const Point& position, double time_s) {
  v1::Beacon beacon;
  beacon.set_agent(sender);
  beacon.set_time_s(time_s);
  beacon.add_position(position.x());
  beacon.add_position(position.y());
  return beacon;
}

TEST(Agent, SendsBeaconsOnlyForSeparation) {
  const auto has_beacon = [](const std::string& setting) {
    const Scenario scenario(small_mission({setting}));
    return Agent(scenario, {0, 1}, 0).tick(0, kParked).beacon.has_value();
  };
  EXPECT_TRUE(has_beacon("safety.separation=2"));
  EXPECT_FALSE(has_beacon("safety.clearance=2"));
}

TEST(Agent, BeaconsChangeItsCommandsButNeverItsPlan) {
  const Scenario scenario(small_mission({"safety.separation=2"}));
  Agent alone(scenario, {0, 1}, 0);
  Agent crowded(scenario, {0, 1}, 0);
  int changed = 0;
  for (int step = 0; step < 50; ++step) {
    const Agent::Output free = alone.tick(step, kParked);
    crowded.hear(step,
                 beacon_from(1, kParked.position + 2.5 * free.command.normalized(), 0.1 * step));
    const Agent::Output hindered = crowded.tick(step, kParked);
    changed += hindered.command != free.command ? 1 : 0;
    if (!free.bulletin) continue;
    EXPECT_EQ(hindered.bulletin->message.SerializeAsString(),
              free.bulletin->message.SerializeAsString());
  }
  EXPECT_GT(changed, 25);
}

TEST(Lookout, TakesNeitherABacklogNorNonsenseForNews) {
  const Scenario scenario(small_mission({"safety={separation: 2, timeout: 3}"}));
  const Point east(1, 0, 0);
  const Point in_the_way = kParked.position + 2.05 * east;
  const auto passes_after = [&](const std::vector<v1::Beacon>& beacons) {
    Lookout lookout(scenario, 0, 1, 0);
    for (const v1::Beacon& beacon : beacons) lookout.hear(20, beacon);
    return lookout.guard(20, kParked, east).command == east;
  };
  EXPECT_FALSE(passes_after({beacon_from(1, in_the_way, 20)}));
  EXPECT_FALSE(passes_after({beacon_from(1, in_the_way, 20), beacon_from(1, Point::Zero(), 19.9)}));
  EXPECT_FALSE(passes_after({beacon_from(1, in_the_way, 20), beacon_from(1, {NAN, 0, 0}, 20)}));
  EXPECT_TRUE(passes_after({beacon_from(1, in_the_way, 16), beacon_from(99, in_the_way, 20)}));
}

TEST(Agent, SendsNothingUnderTheSchemeNone) {
  EXPECT_TRUE(sending_steps(Scenario(small_mission({"comms.scheme=none"})), 0, 50).empty());
}

TEST(Agent, PublishesTheIntegralOfWhereItReallyWas) {
  const Scenario scenario(small_mission());
  Agent agent(scenario, {0, 1}, 0);
  const BulletinPtr bulletin =
      read_bulletin(record_rules(scenario), park(agent, kParked, 31)->message);
  ASSERT_TRUE(bulletin);
  const Record& record = *bulletin->records.at(0);
  const Coefficients values = scenario.basis().values(kParked.position);
  EXPECT_NEAR(record.integral[0], 3, 0.11);
  for (int k = 0; k < values.size(); ++k) {
    EXPECT_NEAR(record.integral[k], record.integral[0] * values[k], 1e-5);
  }
  EXPECT_LE(record.encoded.size(), 1000);
}

TEST(Agent, InALargeTeamItSendsWhatIsLeftOfItsPlanBetweenReplans) {
  const Scenario scenario(small_mission({"agents.0.count=500"}));
  Agent agent(scenario, {0, 1}, 0);
  std::vector<double> ends;
  for (int step = 0; step <= 40; ++step) {
    if (const BulletinPtr bulletin = agent.tick(step, kParked).bulletin) {
      ends.push_back(time_of(scenario.mission(), step) + bulletin->records.at(0)->leg_ends.back());
    }
  }
  ASSERT_EQ(ends.size(), 5);
  EXPECT_NEAR(ends[3], ends[0], 1e-4);
  EXPECT_GT(ends[4], ends[0] + 1);
}

TEST(Agent, ItsBulletinsHoldNoPosition) {
  const Scenario scenario(small_mission());
  Agent agent(scenario, {0, 1}, 0);
  const std::string bulletin = park(agent, kParked, 31)->message.SerializeAsString();
  const std::string telemetry = agent.telemetry(30, kParked).SerializeAsString();
  const auto bytes_of = [](auto number) {
    return std::string(reinterpret_cast<const char*>(&number), sizeof number);
  };
  for (const double coordinate : {kParked.position.x(), kParked.position.y()}) {
    EXPECT_NE(telemetry.find(bytes_of(coordinate)), std::string::npos);
    EXPECT_EQ(bulletin.find(bytes_of(coordinate)), std::string::npos);
    EXPECT_EQ(bulletin.find(bytes_of(static_cast<float>(coordinate))), std::string::npos);
  }
}

TEST(Agent, HeadsAwayFromWhatATeammateHasCovered) {
  for (const std::string method : {"horizon", "smc"}) {
    const Scenario scenario(small_mission({"planner.method=" + method}));
    for (const double side : {-1, 1}) {
      Agent teammate(scenario, {1, 1}, 0);
      Agent agent(scenario, {0, 1}, 400);
      agent.hear(400, *park(teammate, {{100 + 30 * side, 50, 0}}, 400));
      State state{{100, 50, 0}};
      double mean_x = 0;
      for (int step = 400; step < 600; ++step) {
        state = scenario.dynamics(0).step(state, agent.tick(step, state).command, 0.1);
        mean_x += state.position.x() / 200;
      }
      EXPECT_LT(side * (mean_x - 100), -10) << method;
    }
  }
}

TEST(Agent, ReportsItsTrafficAndItsViewInStatusSteps) {
  const Scenario scenario(small_mission());
  Agent teammate(scenario, {1, 1}, 0);
  Agent agent(scenario, {0, 7}, 0);
  park(agent, kParked, 11);
  ASSERT_TRUE(is_status_step(scenario.mission(), 10));
  EXPECT_FALSE(agent.telemetry(10, kParked).status().has_age_of_information_s());

  agent.hear(11, *park(teammate, kParked, 10));
  for (int step = 11; step <= 20; ++step) {
    std::ignore = agent.tick(step, kParked);
    EXPECT_EQ(agent.telemetry(step, kParked).has_status(), step == 20);
  }
  const v1::Telemetry telemetry = agent.telemetry(20, kParked);
  EXPECT_EQ(telemetry.incarnation(), 7);
  EXPECT_DOUBLE_EQ(telemetry.time_s(), 2);
  EXPECT_EQ(telemetry.position_size(), 2);
  EXPECT_GT(telemetry.status().bytes_sent(), 0);
  EXPECT_EQ(telemetry.status().messages_heard(), 1);
  EXPECT_NEAR(telemetry.status().age_of_information_s(), 0.9, 1e-6);
  ASSERT_EQ(telemetry.status().view_size(), 100);
  EXPECT_FLOAT_EQ(telemetry.status().view(0), 1);
}

}  // namespace
}  // namespace ergoswarm
