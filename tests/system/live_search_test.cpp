#include <gmock/gmock.h>

#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/tests/fleet/python_client.h"
#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/tests/system/live_run.h"

namespace ergoswarm {
namespace {

TEST(LiveDetector, AFindReachesATeammateAndNonsenseIsNamed) {
  if (lacks_python_client()) return;
  const ScratchFolder scratch;
  const std::array<ReservedPort, 2> ports;
  const std::string first = ports[0].endpoint().url();
  LiveRun run({.agents = 2,
               .duration_s = LiveRun::kEndless,
               .group = "max_speed: 1, sensor: {radius: 5, detector: [\"" + first + "\", \"" +
                        ports[1].endpoint().url() + "\"]}",
               .more = "search: {}\n"});
  ASSERT_TRUE(run.reaches(1));
  for (const std::string x : {"nan", "20000", "12", "13"}) {
    ASSERT_EQ(
        Program(bridge_example(scratch.path(), "search/detector.py", {first, x, "45"})).wait(), 0);
  }
  ASSERT_TRUE(
      run.shows([](const Recorded& so_far) { return so_far.latest_status(1).finds_size() > 0; }));
  EXPECT_THAT(run.launcher().output(), testing::HasSubstr("expected 2 finite numbers"));
  EXPECT_THAT(run.launcher().output(), testing::HasSubstr("within 10 km of the area"));

  const Recorded recorded = run.interrupt();
  ASSERT_EQ(recorded.latest_status(0).finds_size(), 1);
  const v1::Find find = recorded.latest_status(1).finds(0);
  EXPECT_EQ(std::tuple(find.agent(), find.x(), find.y(), find.is_simulated()),
            std::tuple(0, 12, 45, false));
}

}  // namespace
}  // namespace ergoswarm
