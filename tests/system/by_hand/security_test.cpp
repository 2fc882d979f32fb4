#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/deploy/keys/key_folder.h"
#include "ergoswarm/tests/system/by_hand/impostor.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

constexpr auto kPause = v1::Instruction::CONDUCT_PAUSE;
constexpr auto kResume = v1::Instruction::CONDUCT_COVER;
constexpr std::uint64_t kManyTries = 30;

// Somebody who keeps dialling one of the first agent's ports, and counts what comes back.
class Visitor {
 public:
  Visitor(HandSwarm& swarm, const v1::Bundle& bundle, Connection::Role role)
      : network_(swarm.loop, network_options(bundle)),
        line_(network_, options(swarm.plan.addresses[0], role), [this](const v1::Envelope& heard) {
          last = heard;
          return ++messages > 0;
        }) {}

  void send(const v1::Envelope& envelope) { line_.send(envelope); }

  int messages = 0;
  v1::Envelope last;

 private:
  static Connection::Options options(const v1::Address& address, Connection::Role role) {
    Connection::Options options{role, telemetry_endpoint(address), "scout-1"};
    options.patience = {1s, 50ms};
    if (role == Connection::Role::kClient) {
      options.endpoint = main_endpoint(address);
      options.greeting.emplace().mutable_inquiry();
    }
    return options;
  }

  Network network_;
  Connection line_;
};

class Security : public testing::Test {
 protected:
  Security() { swarm.plan.keyring.add("guest", v1::Trust::ROLE_OBSERVER); }

  // Repeats an attempt until the first agent has refused many. Its log must have taken few of them.
  void expect_refusals(
      const Program& agent, const std::string& words,
      const std::function<void()>& attempt = [] {}) {
    const std::uint64_t before = swarm.row(0).status().messages_rejected();
    EXPECT_TRUE(swarm.shows([&] {
      attempt();
      return swarm.row(0).status().messages_rejected() >= before + kManyTries;
    }));
    const int lines = lines_with(agent.output(), words);
    EXPECT_GE(lines, 1) << words;
    EXPECT_LE(lines, 1 + (SteadyClock::now() - began) / Complaints::kQuietTime) << words;
  }

  [[nodiscard]] v1::Order order(v1::Instruction::Conduct said, std::uint64_t version) const {
    v1::Order order;
    order.set_format_version(v1::FORMAT_VERSION);
    order.set_swarm_id(swarm.plan.swarm_id);
    order.set_version(version);
    *order.mutable_instruction() = conduct(said);
    return order;
  }

  [[nodiscard]] v1::SignedOrder truly_signed(const v1::Order& order) const {
    return sign(order, swarm.plan.keyring.signing_key);
  }

  [[nodiscard]] bool obeys(const v1::SignedOrder& order, v1::Mode mode) {
    return swarm.shows([&] {
      swarm.link().ask(0, {&order, 1});
      return swarm.row(0).mode() == mode;
    });
  }

  // As a teammate with a good key would relay it.
  static void relay(Impostor& teammate, const v1::SignedOrder& order) {
    v1::Envelope envelope = teammate.broadcast();
    *envelope.mutable_broadcast()->mutable_dispatch()->add_orders() = order;
    teammate.send(envelope);
  }

  void expect_still_covering() {
    ASSERT_TRUE(swarm.flies_on(0, 1));
    EXPECT_EQ(swarm.row(0).mode(), v1::MODE_COVER);
  }

  SteadyClock::time_point began = SteadyClock::now();
  HandSwarm swarm{{.agents = 3}};
};

TEST_F(Security, AWrongKeyOrNoKeyGetsNothingFromEitherPort) {
  const Program& agent = swarm.start(0);
  ASSERT_TRUE(swarm.flies_on(0, 1));
  v1::Bundle wrong = swarm.plan.bundle_for("guest");
  wrong.mutable_credentials()->set_secret_key(new_secret_key());
  v1::Bundle keyless = wrong;
  keyless.mutable_credentials()->clear_secret_key();

  for (const auto role : {Connection::Role::kClient, Connection::Role::kSubscriber}) {
    const Visitor guest(swarm, swarm.plan.bundle_for("guest"), role);
    EXPECT_TRUE(swarm.shows([&] { return guest.messages > 0; }));
    for (const auto& [bundle, words] : {std::pair(wrong, "unknown key"), {keyless, "no key"}}) {
      const Visitor stranger(swarm, bundle, role);
      expect_refusals(agent, words);
      EXPECT_EQ(stranger.messages, 0) << words;
    }
  }
}

TEST_F(Security, AnAgentWithAWrongKeyChangesNoLedger) {
  const Program& agent = swarm.start(0);
  v1::Bundle wrong = swarm.plan.agent_bundle(1);
  wrong.mutable_credentials()->set_secret_key(new_secret_key());
  swarm.start(wrong);
  ASSERT_TRUE(swarm.flies_on(0, 20));
  EXPECT_EQ(swarm.view(0, 1).covered_s(), 0);
  EXPECT_THAT(agent.output(), HasSubstr("refused the unknown key"));
}

TEST_F(Security, ARevokedKeyLosesItsOpenLinesAndStaysRevokedThroughACrash) {
  Program& agent = swarm.start(swarm.plan.agent_bundle(0), swarm.with_state(0));
  Program& teammate = swarm.start(1);
  swarm.start(2);
  ASSERT_TRUE(swarm.share_records());
  const Visitor guest(swarm, swarm.plan.bundle_for("guest"), Connection::Role::kSubscriber);
  const Visitor bystander(swarm, swarm.plan.bundle_for(kOperatorName),
                          Connection::Role::kSubscriber);
  ASSERT_TRUE(swarm.shows([&] { return guest.messages > 0 && bystander.messages > 0; }));

  Keyring keyring = swarm.plan.keyring;
  for (const char* name : {"guest", "scout-3"}) keyring.revoke(name);
  make_key_folder(swarm.folder / "keys", keyring);
  const Finished sent =
      swarm.operate("send", {"keys", swarm.folder / "keys", "--via", "scout-2", "--wait", "60"});
  ASSERT_EQ(sent.status, 0) << sent.output;

  expect_refusals(agent, "revoked key");
  const int rows_seen = guest.messages;
  const double covered_s = swarm.view(0, 2).covered_s();
  ASSERT_TRUE(swarm.flies_on(0, 10));
  EXPECT_EQ(swarm.view(0, 2).covered_s(), covered_s);
  ASSERT_TRUE(swarm.share_records({0, 1}));
  const double now_s = swarm.row(0).time_s();
  EXPECT_TRUE(swarm.shows([&] { return bystander.last.telemetry().time_s() > now_s; }));
  // With the bundle as the first `send` has left it.
  Program in_vain({built("ergoswarm"), "send", swarm.folder / "", "pause", "scout-3"});
  EXPECT_EQ(in_vain.wait(), 1);
  EXPECT_THAT(in_vain.output(), HasSubstr("the key of scout-3 is revoked"));

  make_key_folder(swarm.folder / "backup", swarm.plan.keyring);
  const Finished outdated = swarm.operate("send", {"keys", swarm.folder / "backup"});
  EXPECT_EQ(outdated.status, 2);
  EXPECT_THAT(outdated.output, HasSubstr("this folder is out of date"));

  // With no teammate left to tell it again.
  for (Program* program : {&teammate, &agent}) program->signal(SIGKILL);
  ASSERT_TRUE(agent.wait());
  const Program& again = swarm.start(swarm.plan.agent_bundle(0), swarm.with_state(0));
  ASSERT_TRUE(swarm.flies_on(0, 20));
  EXPECT_THAT(again.output(), HasSubstr("revoked key"));
  EXPECT_EQ(swarm.view(0, 2).covered_s(), covered_s);
  EXPECT_EQ(guest.messages, rows_seen);
}

TEST_F(Security, ATeammateCanRelayACommandButNotForgeOrAlterOne) {
  Impostor teammate(swarm, 1);
  const Program& agent = swarm.start(0);
  ASSERT_TRUE(swarm.flies_on(0, 1));
  v1::SignedOrder altered = truly_signed(order(kResume, 1));
  altered.set_order(order(kPause, 1).SerializeAsString());

  for (const v1::SignedOrder& forged : {sign(order(kPause, 1), new_signing_key()), altered}) {
    expect_refusals(agent, "forged", [&] { relay(teammate, forged); });
  }
  expect_still_covering();
  EXPECT_THAT(swarm.report(0).receipts(), testing::IsEmpty());

  EXPECT_TRUE(swarm.shows([&] {
    relay(teammate, truly_signed(order(kPause, 1)));
    return swarm.row(0).mode() == v1::MODE_PAUSE;
  }));
}

TEST_F(Security, AReplayedCommandChangesNothingEvenAfterACrash) {
  Impostor teammate(swarm, 1);
  Program& agent = swarm.start(swarm.plan.agent_bundle(0), swarm.with_state(0));
  const v1::SignedOrder pause = truly_signed(order(kPause, 1));
  ASSERT_TRUE(obeys(pause, v1::MODE_PAUSE));
  ASSERT_TRUE(obeys(truly_signed(order(kResume, 2)), v1::MODE_COVER));
  v1::Order of_last_week = order(kPause, 3);
  of_last_week.set_swarm_id(swarm.plan.swarm_id + 1);

  for (const v1::SignedOrder& replayed : {pause, truly_signed(of_last_week)}) {
    expect_refusals(agent, "replayed", [&] { swarm.link().ask(0, {&replayed, 1}); });
  }
  expect_still_covering();

  agent.signal(SIGKILL);
  ASSERT_TRUE(agent.wait());
  const Program& again = swarm.start(swarm.plan.agent_bundle(0), swarm.with_state(0));
  ASSERT_TRUE(swarm.flies_on(0, 5));
  expect_refusals(again, "replayed", [&] { relay(teammate, pause); });
  expect_still_covering();
}

TEST_F(Security, AnObserverMayNeitherHandOverACommandNorPoseAsAnAgent) {
  const Program& agent = swarm.start(0);
  ASSERT_TRUE(swarm.flies_on(0, 1));
  Visitor guest(swarm, swarm.plan.bundle_for("guest"), Connection::Role::kClient);
  v1::Envelope inquiry;
  *inquiry.mutable_inquiry()->add_orders() = truly_signed(order(kPause, 1));
  expect_refusals(agent, "only an operator", [&] { guest.send(inquiry); });
  expect_still_covering();

  v1::Envelope hello;
  hello.mutable_hello()->set_process(1);
  *hello.mutable_hello()->mutable_address() = swarm.plan.addresses[1];
  const std::uint64_t before = swarm.row(0).status().messages_rejected();
  EXPECT_TRUE(swarm.shows([&] {
    guest.send(hello);
    EXPECT_FALSE(guest.last.has_broadcast() || guest.last.has_directory());
    return swarm.row(0).status().messages_rejected() > before + kManyTries;
  }));
}

TEST_F(Security, TheKeysOfAnotherSwarmAreNotSent) {
  make_key_folder(swarm.folder / "keys", Keyring::make(swarm.mission));
  const Finished sent = swarm.operate("send", {"keys", swarm.folder / "keys"});
  EXPECT_EQ(sent.status, 2);
  EXPECT_THAT(sent.output, HasSubstr("other keys"));
}

}  // namespace
}  // namespace ergoswarm
