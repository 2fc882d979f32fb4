#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/consensus/orders/order.h"
#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

class Coordinating : public testing::Test {
 protected:
  Coordinating() { write_support_bundles(swarm.folder / "", swarm.plan); }

  [[nodiscard]] Program start_coordinator() const {
    return Program({built("ergoswarm"), "coordinator", swarm.folder / ""});
  }

  // Waits until the agent follows advice that is newer than any that it has now.
  [[nodiscard]] bool gets_advice(std::uint32_t agent) {
    const std::uint64_t before = swarm.row(agent).advice_version();
    return swarm.shows([&] { return swarm.row(agent).advice_version() > before; });
  }

  [[nodiscard]] v1::Inquiry advice(std::uint64_t version, const std::string& key,
                                   std::uint64_t swarm_id) const {
    v1::Instruction instruction;
    instruction.mutable_advice()->set_expires_s(swarm.mission.duration_s());
    v1::Inquiry inquiry;
    *inquiry.mutable_advice()->add_orders() = sign(make_order(swarm_id, version, instruction), key);
    return inquiry;
  }

  // Repeats an inquiry until the first agent has counted and logged its refusal.
  void expect_refused(const Program& agent, SwarmLink& from, const v1::Inquiry& inquiry,
                      const std::string& words) {
    const std::uint64_t before = swarm.row(0).status().messages_rejected();
    EXPECT_TRUE(swarm.shows([&] {
      from.ask(0, inquiry);
      return swarm.row(0).status().messages_rejected() > before + 5 &&
             lines_with(agent.output(), words) > 0;
    })) << words;
  }

  HandSwarm swarm{{.more = R"(coordinator:
  bands: [{agents: scout-1, longer_than: 60}, {agents: scout-2, shorter_than: 60}])",
                   .speedup = 40}};
};

TEST_F(Coordinating, OneThatStartsLateFindsAnAgentThatMovesAndEndsWithTheSwarm) {
  swarm.start(0);
  Program& mover = swarm.start(1);
  ASSERT_TRUE(swarm.share_records());
  EXPECT_THAT(swarm.operate("status").output, HasSubstr("No advice is in force"));

  Program coordinator = start_coordinator();
  ASSERT_TRUE(gets_advice(0) && gets_advice(1));
  EXPECT_THAT(swarm.operate("status").output, HasSubstr("Advice is in force for all"));

  // Only its own rows can tell the coordinator that it is back.
  const auto last_said = [&](const std::string& gist) {
    return swarm.shows([&] { return coordinator.output().ends_with(gist + '\n'); });
  };
  mover.signal(SIGKILL);
  ASSERT_TRUE(last_said("no bands and no appointments")) << coordinator.output();
  swarm.start(swarm.bundle_elsewhere(1));
  EXPECT_TRUE(last_said("2 bands for 2 of 2 agents")) << coordinator.output();

  ASSERT_EQ(swarm.operate("send", {"stop"}).status, 0);
  EXPECT_EQ(coordinator.wait(), 0) << coordinator.output();
}

TEST_F(Coordinating, OnlyTheCoordinatorsOwnAdviceCountsAndItCannotCommand) {
  const Program& agent = swarm.start(0);
  ASSERT_TRUE(swarm.flies_on(0, 1));
  const v1::Bundle bundle = swarm.plan.bundle_for(kCoordinatorName);
  ASSERT_EQ(bundle.credentials().signing_key(), "");
  SwarmLink coordinator(swarm.loop, bundle, {});
  const std::string& key = bundle.credentials().advice_signing_key();
  const std::uint64_t id = swarm.plan.swarm_id;

  expect_refused(agent, coordinator, advice(9, swarm.plan.keyring.signing_key, id),
                 "ignored advice from the coordinator: it is forged");
  expect_refused(agent, coordinator, advice(9, key, id + 1), "replayed from another swarm");
  expect_refused(agent, swarm.link(), advice(9, key, id), "only a coordinator may");

  const v1::SignedOrder pause =
      sign(make_order(id, 9, conduct(v1::Instruction::CONDUCT_PAUSE)), key);
  v1::Inquiry disguised;
  *disguised.mutable_advice()->add_orders() = pause;
  expect_refused(agent, coordinator, disguised, "cannot be carried out");
  EXPECT_TRUE(swarm.shows([&] {
    coordinator.ask(0, {&pause, 1});
    return coordinator.report(0).value().refusal().starts_with("only an operator");
  }));
  EXPECT_TRUE(swarm.shows([&] {
    swarm.link().ask(0, {&pause, 1});
    return swarm.report(0).refusal().starts_with("it is forged");
  }));
  ASSERT_TRUE(swarm.flies_on(0, 1));
  EXPECT_EQ(swarm.row(0).advice_version(), 0);
  EXPECT_EQ(swarm.row(0).mode(), v1::MODE_COVER);

  for (const std::uint64_t version : {5, 4}) coordinator.ask(0, advice(version, key, id));
  ASSERT_TRUE(gets_advice(0) && swarm.flies_on(0, 5));
  EXPECT_EQ(swarm.row(0).advice_version(), 5);
}

TEST_F(Coordinating, ARevokedOneLosesItsSayAndARenewedOneHasItBack) {
  const Program& agent = swarm.start(0);
  Program revoked = start_coordinator();
  ASSERT_TRUE(gets_advice(0));

  Keyring& keyring = swarm.plan.keyring;
  keyring.revoke(kCoordinatorName);
  keyring.add(std::string(kCoordinatorName), usual_role(kCoordinatorName));
  v1::Instruction new_list;
  *new_list.mutable_trust() = keyring.allow_list();
  const v1::SignedOrder order = swarm.link().issue(new_list, 1);
  ASSERT_TRUE(swarm.shows([&] {
    swarm.link().ask(0, {&order, 1});
    return swarm.row(0).advice_version() == 0;
  }));
  EXPECT_THAT(agent.output(), HasSubstr("refused the revoked key of coordinator"));

  write_support_bundles(swarm.folder / "", swarm.plan);
  const Program renewed = start_coordinator();
  EXPECT_TRUE(gets_advice(0));
}

TEST(CoordinatorCommand, SaysWhatIsMissing) {
  const Finished uncoordinated = HandSwarm({}).operate("coordinator");
  EXPECT_EQ(uncoordinated.status, 2);
  EXPECT_THAT(uncoordinated.output, HasSubstr("mission has no `coordinator`"));

  const Finished keyless = HandSwarm({.more = "coordinator: {}"}).operate("coordinator");
  EXPECT_EQ(keyless.status, 2);
  EXPECT_THAT(keyless.output, HasSubstr("no key to sign advice with"));
}

}  // namespace
}  // namespace ergoswarm
