#include <algorithm>

#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/orders/ordered_run.h"
#include "ergoswarm/tests/sim/random/crowded_mission.h"

namespace ergoswarm {
namespace {

// Teammates who are already home can bar the way, so a few of a crowded team do not get there.
TEST(RandomOrders, CauseNoViolationAndBringNearlyAllHome) {
  const int missions = missions_to_fly(4);
  std::int64_t agents = 0;
  std::int64_t home = 0;
  for (int seed = 1; seed <= missions; ++seed) {
    const std::string yaml = CrowdedMission(seed).yaml();
    SCOPED_TRACE(yaml);
    const OrderedRun run(yaml, {"duration=300",
                                "events=[{at: 10, keep_out: [{circle: {center: [70, 70], radius: "
                                "30}}]}, {at: 20, send: pause}, {at: 25, keep_out: mission}, "
                                "{at: 30, send: resume}, {at: 45, send: recall}]"});
    EXPECT_EQ(run.violations(), 0);
    agents += std::ssize(run.summary.agents);
    home += std::ranges::count(run.summary.agents, v1::MODE_HOME, &AgentSummary::last_mode);
  }
  EXPECT_GE(10 * home, 9 * agents);
  fmt::print("{} of {} agents came home\n", home, agents);
}

}  // namespace
}  // namespace ergoswarm
