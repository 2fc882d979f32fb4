#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

namespace ergoswarm {
namespace {

// The second is for a build with sanitizers, whose own library expects to be loaded first.
std::vector<std::string> with_wild_clock(std::vector<std::string> command) {
  command.insert(command.begin(), {"/usr/bin/env", "LD_PRELOAD=" ERGOSWARM_WILD_CLOCK,
                                   "ASAN_OPTIONS=verify_asan_link_order=0"});
  return command;
}

TEST(Clocks, NothingDependsOnWallClocksThatDifferByHoursAndStep) {
  Program date(with_wild_clock({"date", "+%s"}));
  ASSERT_EQ(date.wait(), 0);
  ASSERT_GT(std::abs(std::stol(date.output()) - std::time(nullptr)), 6 * 3600);

  HandSwarm swarm({});
  swarm.start(0);
  write_bundle(swarm.folder / "wild.bundle", swarm.plan.agent_bundle(1));
  const Program wild(with_wild_clock(
      {built("ergoswarm-agent"), "--state", swarm.state_folder(1), swarm.folder / "wild.bundle"}));
  ASSERT_TRUE(swarm.share_records());

  // The later command wins although its sender's wall clock is hours off.
  ASSERT_EQ(swarm.operate("send", {"pause", "--wait", "60"}).status, 0);
  Program resume(
      with_wild_clock({built("ergoswarm"), "send", swarm.folder / "", "resume", "--wait", "60"}));
  EXPECT_EQ(resume.wait(), 0) << resume.output();
  ASSERT_TRUE(swarm.flies_on(1, 5));
  ASSERT_TRUE(swarm.share_records());
  EXPECT_EQ(swarm.row(1).mode(), v1::MODE_COVER);
  EXPECT_TRUE(
      swarm.shows([&] { return std::abs(swarm.row(0).time_s() - swarm.row(1).time_s()) < 0.5; }));
}

TEST(Clocks, AnAgentThatStartedAloneTakesTheTeamsTimeAndCountsOnlyWhatItFlew) {
  HandSwarm swarm({.agents = 3});
  v1::Bundle early = swarm.plan.agent_bundle(0);
  early.set_first_step(36'000);
  early.clear_addresses();
  v1::Bundle late = swarm.plan.agent_bundle(1);
  late.clear_addresses();
  swarm.start(early);
  const Program& latecomer = swarm.start(late);
  ASSERT_TRUE(swarm.flies_on(0, 1) && swarm.flies_on(1, 10));
  const double flown_alone_s = swarm.view(1, 1).covered_s();
  ASSERT_LT(swarm.row(1).time_s(), 3600);

  // The third knows of both, and so brings them together.
  swarm.start(2);
  ASSERT_TRUE(swarm.share_records());
  EXPECT_GT(swarm.row(1).time_s(), 3600);
  EXPECT_THAT(latecomer.output(), testing::HasSubstr("takes the time from"));
  EXPECT_GT(swarm.view(0, 1).covered_s(), flown_alone_s);
  EXPECT_LT(swarm.view(0, 1).covered_s(), swarm.link().time_s() - 3600 + 30);
  EXPECT_FALSE(swarm.row(1).status().has_twin());
}

}  // namespace
}  // namespace ergoswarm
