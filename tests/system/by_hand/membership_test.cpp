#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

void know_only(v1::Bundle& bundle, const std::vector<v1::Address>& addresses) {
  bundle.mutable_addresses()->Assign(addresses.begin(), addresses.end());
}

TEST(Membership, AnAgentThatKnowsOneLivePeerLearnsTheRestAndSoDoesTheOperator) {
  constexpr std::uint32_t kTeam = 5;
  HandSwarm swarm({.agents = kTeam});
  for (std::uint32_t agent = 0; agent < kTeam; ++agent) {
    v1::Bundle bundle = swarm.plan.agent_bundle(agent);
    know_only(bundle, {swarm.plan.addresses[(agent + kTeam - 1) % kTeam]});
    if (agent == 0) know_only(bundle, {});
    swarm.start(bundle);
  }
  swarm.plan.addresses.resize(1);

  for (std::uint32_t agent = 0; agent < kTeam; ++agent) {
    for (std::uint32_t other = 0; other < kTeam; ++other) {
      ASSERT_TRUE(swarm.shows([&] { return swarm.view(agent, other).processes() == 1; }));
    }
  }
  EXPECT_TRUE(swarm.share_records());
}

TEST(Membership, OneOfTwentyNeverStartsSomeAddressesAreDeadAndTheMissingOneIsNamed) {
  constexpr std::uint32_t kTeam = 20;
  HandSwarm swarm({.agents = kTeam, .speedup = 2});
  std::vector<std::uint32_t> started;
  for (std::uint32_t agent = 1; agent < kTeam; ++agent) {
    swarm.start(agent % 5 == 0 ? swarm.bundle_elsewhere(agent) : swarm.plan.agent_bundle(agent));
    started.push_back(agent);
  }
  ASSERT_TRUE(swarm.share_records(started));

  const Finished status = swarm.operate("status");
  EXPECT_THAT(status.output, HasSubstr("19 of 20 agents answer"));
  EXPECT_THAT(status.output, testing::ContainsRegex("scout-1 [^\n]*silent[^\n]*no teammate has"));
}

TEST(Membership, TheSameNameAtANewAddressIsAcceptedOnce) {
  HandSwarm swarm({.agents = 3});
  const std::vector<Program*> first = swarm.start_all();
  ASSERT_TRUE(swarm.share_records());
  const std::uint32_t old_process = swarm.report(2).process();
  first[2]->signal(SIGKILL);
  ASSERT_TRUE(first[2]->wait());
  const double covered_s = swarm.view(0, 2).covered_s();

  swarm.start(swarm.bundle_elsewhere(2));
  ASSERT_TRUE(swarm.shows([&] { return swarm.report(2).process() != old_process; }));
  ASSERT_TRUE(swarm.share_records());
  ASSERT_TRUE(swarm.flies_on(2, 5));
  for (const std::uint32_t agent : {0, 1, 2}) {
    EXPECT_EQ(swarm.view(agent, 2).processes(), 1);
    EXPECT_GT(swarm.view(agent, 2).covered_s(), covered_s);
    EXPECT_LE(swarm.view(agent, 2).covered_s(), swarm.link().time_s() + 1);
    EXPECT_FALSE(swarm.row(agent).status().has_twin());
  }
  EXPECT_EQ(lines_with(first[0]->output(), "live processes"), 0);
}

// The teammate may be flying straight at it, and be slow to connect for any reason.
TEST(Membership, ARestartedAgentKeepsStillWhileItsLinesAreNotUp) {
  HandSwarm swarm({.more = "safety: {separation: 2}"});
  const auto start = [&]() -> Program& {
    return swarm.start(swarm.plan.agent_bundle(1), swarm.with_state(1));
  };
  const Program& teammate = swarm.start(0);
  Program& first = start();
  ASSERT_TRUE(swarm.share_records());
  ASSERT_TRUE(swarm.flies_on(1, 5));
  const std::uint32_t old_process = swarm.report(1).process();
  const auto idle_s = [&] { return swarm.row(1).time_s() - swarm.view(1, 1).covered_s(); };
  const double idle_before_s = idle_s();

  teammate.signal(SIGSTOP);
  first.signal(SIGKILL);
  ASSERT_TRUE(first.wait());
  start();
  ASSERT_TRUE(swarm.shows([&] {
    return swarm.report(1).process() != old_process && swarm.report(1).has_started() &&
           swarm.row(1).mode() == v1::MODE_COVER;
  }));
  EXPECT_GT(idle_s() - idle_before_s, 20);
}

TEST(Membership, TwoLiveAgentsOfOneNameAreReportedAndNeverMerged) {
  HandSwarm swarm({});
  const std::vector<Program*> team = swarm.start_all();
  ASSERT_TRUE(swarm.share_records());
  const Program& twin = swarm.start(swarm.bundle_elsewhere(1));

  for (const Program* program : {static_cast<const Program*>(team[0]), &twin}) {
    EXPECT_TRUE(swarm.shows([&] {
      return lines_with(program->output(), "2 live processes have the name scout-2") > 0;
    }));
  }
  EXPECT_TRUE(swarm.shows([&] { return swarm.row(1).status().has_twin(); }));
  EXPECT_THAT(swarm.operate("status").output, HasSubstr("2 live processes have this name"));

  // Each keeps a record of its own, so together they cover faster than time passes.
  EXPECT_TRUE(
      swarm.shows([&] { return swarm.view(0, 1).covered_s() > swarm.link().time_s() + 5; }));
}

class TwoSwarms : public testing::TestWithParam<std::string> {};

TEST_P(TwoSwarms, NeverMixEvenWhenEachDialsTheOther) {
  HandSwarm ours({});
  HandSwarm theirs({});
  theirs.plan.addresses = ours.plan.addresses;
  if (GetParam() == "with_the_same_keys") theirs.plan.keyring = ours.plan.keyring;
  ours.plan.insecure = theirs.plan.insecure = GetParam() == "with_no_keys";
  ours.start(0);
  theirs.start(1);

  for (const auto& [swarm, agent] : {std::pair(&ours, 0), std::pair(&theirs, 1)}) {
    ASSERT_TRUE(swarm->flies_on(agent, 20));
    EXPECT_GT(swarm->row(agent).status().messages_rejected(), 0);
    EXPECT_EQ(swarm->row(agent).status().messages_heard(), 0);
    EXPECT_EQ(swarm->view(agent, 1 - agent).processes(), 0);
    EXPECT_FALSE(swarm->link().report(1 - agent));
  }
}

INSTANTIATE_TEST_SUITE_P(Membership, TwoSwarms,
                         testing::Values("with_their_own_keys", "with_the_same_keys",
                                         "with_no_keys"),
                         [](const auto& keys) { return keys.param; });

}  // namespace
}  // namespace ergoswarm
