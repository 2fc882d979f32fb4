#include <random>

#include <gtest/gtest.h>

#include "ergoswarm/mission/load/describe/describe_energy.h"
#include "ergoswarm/tests/sim/energy/energy_run.h"
#include "ergoswarm/tests/sim/random/crowded_mission.h"

namespace ergoswarm {
namespace {

// Gives a random mission batteries, one or two stations where agents start, and perhaps a
// coordinator that is to keep as many covering as `check` says it can.
std::vector<std::string> with_batteries(const std::string& yaml, int seed) {
  std::mt19937 random(seed);
  const auto whole = [&](int low, int high) {
    return low + static_cast<int>(random() % (high - low + 1));
  };
  std::vector<std::string> settings{"duration=1200", "planner.modes=5", "planner.iterations=4"};
  if (whole(0, 1) == 0) settings.emplace_back("safety.separation=0");
  const auto mission = [&] {
    return parse_mission(yaml, "mission.yaml", {.settings = settings}).mission;
  };

  const v1::Mission plain = mission();
  for (int agent = 0, group = 0; agent < plain.agents_size(); ++agent) {
    if (agent > 0 && plain.agents(agent).group() == plain.agents(agent - 1).group()) continue;
    const int endurance = whole(400, 700);
    settings.push_back(fmt::format("agents.{}.battery={{endurance: {}, recharge: {}}}", group++,
                                   endurance, whole(40, 200)));
  }
  for (int agent = 0, stations = 0, wanted = whole(1, 2);
       agent < plain.agents_size() && stations < wanted; ++agent) {
    settings.push_back(fmt::format("stations.{}={{position: [{:.2f}], slots: {}}}", stations,
                                   fmt::join(plain.agents(agent).start(), ", "), whole(1, 4)));
    try {
      std::ignore = mission();
      ++stations;
    } catch (const BadInput&) {
      settings.pop_back();
    }
  }
  if (whole(0, 2) > 0 && !mission().stations().empty()) {
    settings.emplace_back("coordinator.recharge=true");
    settings.push_back(fmt::format("coordinator.min_active={}",
                                   assess_sustainability(Scenario(mission())).most_active));
  }
  return settings;
}

class RandomEnergyMissions : public testing::TestWithParam<int> {};

INSTANTIATE_TEST_SUITE_P(Seed, RandomEnergyMissions, testing::Range(1, 1 + missions_to_fly(4)));

TEST_P(RandomEnergyMissions, ThoseThatCheckPassesKeepEveryReserve) {
  const std::string yaml = CrowdedMission(GetParam()).yaml();
  const std::vector<std::string> settings = with_batteries(yaml, GetParam());
  SCOPED_TRACE(fmt::format("{}{}", yaml, fmt::join(settings, "\n")));
  const EnergyRun run(yaml, settings);
  EXPECT_EQ(run.overbooked_steps, 0);
  EXPECT_EQ(run.findings.separation.violations, 0);
  EXPECT_EQ(run.findings.clearance.violations, 0);

  const v1::Mission& mission = run.scenario.mission();
  const bool passes = shortfalls(mission, assess_sustainability(run.scenario)).empty();
  if (passes) {
    EXPECT_GE(run.least_spare, 0);
    EXPECT_EQ(run.seconds_in(v1::MODE_LANDED), 0);
  }
  fmt::print("{}: least {:.3f} over the reserve, fewest {} covering of {} wanted\n",
             passes ? "sustainable" : "not sustainable", run.least_spare, run.fewest_covering,
             mission.coordinator().min_active());
}

}  // namespace
}  // namespace ergoswarm
