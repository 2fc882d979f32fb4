#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/tests/mission/refusals.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

const std::vector<std::string> kChargingTeam{
    "duration=28800",
    "agents=[{name: scout, count: 6, max_speed: 10, battery: {endurance: 900, recharge: 300}}]",
    "stations=[{position: [10, 10], slots: 2}]", "coordinator={min_active: 3}"};

v1::Mission charging_team(const std::vector<std::string>& changes) {
  std::vector<std::string> settings = kChargingTeam;
  settings.insert(settings.end(), changes.begin(), changes.end());
  return small_mission(settings);
}

nlohmann::json verdict_on(const std::vector<std::string>& changes) {
  return nlohmann::json::parse(describe_mission_json(charging_team(changes)))["energy"];
}

// The number that follows some words in the first remedy.
std::string remedy_number(const nlohmann::json& verdict, const std::string& words) {
  const std::string remedy = verdict["shortfalls"].at(0)["remedy"];
  return std::to_string(std::stoi(remedy.substr(remedy.find(words) + words.size())));
}

TEST(Energy, RefusesWhatCannotBe) {
  expect_refusals({{"agents.0.battery={recharge: 5}", "agents.0.battery.endurance: missing"},
                   {"agents.0.battery.reserve=1", "agents.0.battery.reserve: got 1"},
                   {"agents.0.battery.charge=0.1", "more than the reserve of 0.15"},
                   {"stations.0.position=[300, 10]", "stations.0.position"},
                   {"area.keep_out=[{circle: {center: [10, 10], radius: 5}}]", "in no keep-out"},
                   {"stations.0.slots=0", "stations.0.slots: got 0"},
                   {"stations.0.speed=1", "only a station with a route has one"},
                   {"stations.0={position: [10, 10], route: [[90, 10]], speed: 6}",
                    "at most 5 metres a second"},
                   {"coordinator.min_active=7", "coordinator.min_active: got 7"},
                   {"events=[{at: 5, restart: coordinator}]", "coordinator"}},
                  kChargingTeam);
  expect_refusals({{"coordinator.recharge=true", "there is nothing to schedule"},
                   {"events=[{at: 5, kill: coordinator}]", "coordinator"}});
  expect_refusals({{"safety.separation=2", "cannot pass each other on a line"}},
                  {"area.size=[500]", "stations=[{position: 400}]"});
  expect_refusals(
      {{"area.keep_out=[{circle: {center: [50, 10], radius: 5}}]", "too near a keep-out"}},
      {"agents.0.battery={endurance: 100}",
       "stations=[{position: [10, 10], route: [[90, 10]], speed: 1}]"});
  expect_refusals({{"safety.separation=2", "cannot keep safety.separation"}},
                  {"agents.0.battery={endurance: 100}",
                   "stations=[{position: [10, 10], route: [[90, 10]], speed: 1}]"});
}

TEST(Energy, CheckPassesATeamThatCanTakeTurns) {
  const nlohmann::json verdict = verdict_on({});
  EXPECT_EQ(verdict["sustainable"], true);
  EXPECT_EQ(verdict["slots_needed"], 2);
  EXPECT_EQ(verdict["most_active"], 4);
  EXPECT_THAT(describe_mission(charging_team({})), testing::Not(HasSubstr("warning")));
}

TEST(Energy, CheckSaysWhatIsShortAndItsRemedyWorks) {
  const nlohmann::json few_slots = verdict_on({"stations.0.slots=1"});
  EXPECT_EQ(few_slots["sustainable"], false);
  EXPECT_EQ(verdict_on({"stations.0.slots=" + remedy_number(few_slots, "have ")})["sustainable"],
            true);

  const nlohmann::json few_agents = verdict_on({"coordinator.min_active=6"});
  EXPECT_EQ(verdict_on(
                {"coordinator.min_active=" + remedy_number(few_agents, "that to ")})["sustainable"],
            true);
  EXPECT_EQ(verdict_on(
                {"coordinator.min_active=6", "agents.0.count=" + remedy_number(few_agents, "have "),
                 "stations.0.slots=" + remedy_number(few_agents, "agents and ")})["sustainable"],
            true);

  const nlohmann::json no_station = verdict_on({"stations=null", "coordinator=null"});
  EXPECT_EQ(verdict_on({"stations=null", "coordinator=null",
                        "agents.0.battery.endurance=" +
                            remedy_number(no_station, "endurance to ")})["sustainable"],
            true);
}

TEST(Energy, CheckCountsOnlyOneOfTheSlotsThatJustOneAgentCanReach) {
  const nlohmann::json verdict =
      verdict_on({"stations=[{position: [10, 10]}, {position: [190, 10], slots: 4}]",
                  "agents.0.start=[[20, 20], [20, 30], [20, 40], [20, 50], [20, 60], [190, 50]]",
                  "area.keep_out=[{polygon: [[170, -1], [172, -1], [172, 101], [170, 101]]}]"});
  EXPECT_EQ(verdict["slots"], 2);
}

TEST(Energy, AFixedWingOnItsOwnLayerDoesNotSpreadTheLandingPlaces) {
  const auto station_radius = [](int wing_altitude) {
    const Scenario scenario(charging_team(
        {"area.size=[600, 600]", "stations.0.position=[300, 300]", "safety.separation=5",
         "agents.0.altitude=30",
         "agents.1={name: wing, dynamics: dubins, max_speed: 10, max_turn_rate: 0.5, battery: "
         "{endurance: 900}, altitude: " +
             std::to_string(wing_altitude) + "}"}));
    return scenario.stations()[0].radius();
  };
  EXPECT_LT(station_radius(60), 30);
  EXPECT_GT(station_radius(30), 100);
}

TEST(Energy, CheckCountsAFerryFlightOnceAndAWindBothWays) {
  EXPECT_EQ(
      verdict_on({"area.size=[5000, 200]", "agents.0.start=[4900, 100]", "planner.modes=[40, 4]",
                  "target=[{gaussian: {mean: [200, 100], sigma: 150}}]"})["sustainable"],
      true);
  for (const std::string wind : {"[9, 0]", "[-9, 0]"})
    EXPECT_LT(verdict_on({"wind.velocity=" + wind})["most_active"], 4) << wind;
}

TEST(Energy, CheckAllowsForTheWayThere) {
  EXPECT_THAT(describe_mission(charging_team({"agents.0.battery.endurance=45"})),
              HasSubstr("not sustainable: scout cannot fly to the target's far side and back"));
  EXPECT_THAT(
      describe_mission(charging_team({"agents.0.start=[190, 90]", "agents.0.battery.charge=0.16"})),
      HasSubstr("scout-1 and 5 more cannot get from the start to a station"));
  EXPECT_EQ(verdict_on({"duration=300", "coordinator.min_active=6"})["sustainable"], true);
}

}  // namespace
}  // namespace ergoswarm
