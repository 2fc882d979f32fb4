#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/audited_run.h"
#include "ergoswarm/tests/sim/random/crowded_mission.h"

namespace ergoswarm {
namespace {

constexpr int kShards = 2;

// Whether it ever stays that long within 10 m, or for a fixed wing within that of its own circle.
bool lingers(const AuditedRun& run, std::uint32_t agent, double seconds) {
  const double circle = 2 * std::numbers::sqrt2 * run.scenario.dynamics(agent).loiter_radius();
  return run.least_range(agent, seconds) < 10 + circle;
}

// A fixed wing that has had to give way gets one chance to leave in each circle, so a queue of them
// takes longer to clear.
double stuck_after_s(const Dynamics& dynamics) { return dynamics.loiter_radius() > 0 ? 120 : 60; }

class CrowdedMissions : public testing::TestWithParam<int> {};

INSTANTIATE_TEST_SUITE_P(Shard, CrowdedMissions, testing::Range(0, kShards));

TEST_P(CrowdedMissions, HaveNoViolationAndNoAgentStuck) {
  int flown = 0;
  int agents = 0;
  int queued = 0;
  int exempt = 0;
  double longest_exempt_s = 0;
  for (int seed = 1 + GetParam(); seed <= missions_to_fly(40); seed += kShards) {
    const std::string yaml = CrowdedMission(seed).yaml();
    SCOPED_TRACE(yaml);
    const AuditedRun run(yaml);
    EXPECT_EQ(run.findings.separation.violations, 0);
    EXPECT_EQ(run.findings.clearance.violations, 0);
    for (std::uint32_t agent = 0; agent < run.scenario.team_size(); ++agent) {
      EXPECT_FALSE(lingers(run, agent, stuck_after_s(run.scenario.dynamics(agent))))
          << run.scenario.member(agent).name() << " is stuck";
      queued += lingers(run, agent, 60) ? 1 : 0;
    }

    // Random starts are safe, so only one that was given can excuse anything, and not for long.
    const double excused_s = yaml.find("start:") == std::string::npos ? 0 : 60;
    for (const double seconds : run.findings.recovering_s) {
      EXPECT_LE(seconds, excused_s);
      exempt += seconds > 0 ? 1 : 0;
      longest_exempt_s = std::max(longest_exempt_s, seconds);
    }
    ++flown;
    agents += static_cast<int>(run.scenario.team_size());
  }
  fmt::print(
      "{} missions, {} agents, of which {} queued for a minute and {} recovered for up to {:.1f} "
      "s\n",
      flown, agents, queued, exempt, longest_exempt_s);
}

}  // namespace
}  // namespace ergoswarm
