#include <cmath>
#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/tests/system/by_hand/impostor.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

TEST(ByHand, AnAgentWithNoLauncherAndADeadPeerRunsToItsEnd) {
  HandSwarm swarm({.duration_s = 5});
  EXPECT_EQ(swarm.start(0).wait(), 0);
}

TEST(ByHand, AnAgentStopsCleanlyOnSigtermAndSigint) {
  for (const int signal : {SIGTERM, SIGINT}) {
    HandSwarm swarm({.agents = 1});
    Program& program = swarm.start(0);
    ASSERT_TRUE(swarm.flies_on(0, 1));
    program.signal(signal);
    EXPECT_EQ(program.wait(), 0);
  }
}

TEST(ByHand, TheGroundCountsBadVisitsAndAnswersAGoodOne) {
  HandSwarm swarm({.more = "comms: {scheme: stigmergic, range: 10}"});
  const Endpoint endpoint = main_endpoint(swarm.new_address(0));
  swarm.plan.add_ground(endpoint);
  Program ground({built("ergoswarm-ground"),
                  swarm.folder.write("ground.bundle",
                                     swarm.plan.bundle_for(kGroundName).SerializeAsString())});

  v1::Envelope good;
  good.mutable_visit()->mutable_position()->Resize(2, 50);
  *good.mutable_visit()->mutable_bulletin() = first_bulletin(Scenario(swarm.mission), 0)->message;
  std::vector<v1::Envelope> bad(4, good);
  bad[0].mutable_visit()->set_position(0, NAN);
  bad[1].mutable_visit()->mutable_bulletin()->set_sender(1);
  bad[2].mutable_visit()->mutable_bulletin()->set_sender(2);
  bad[3].mutable_broadcast();

  Network network(swarm.loop, network_options(swarm.plan.agent_bundle(0)));
  int answers = 0;
  Connection visitor(
      network,
      {.role = Connection::Role::kClient, .endpoint = endpoint, .holder = std::string(kGroundName)},
      [&](const v1::Envelope& /*answer*/) { return ++answers > 0; });
  for (const v1::Envelope& envelope : bad) visitor.send(envelope);
  visitor.send(good);
  ASSERT_TRUE(eventually(swarm.loop, [&] { return answers > 0; }));

  ground.signal(SIGTERM);
  EXPECT_EQ(ground.wait(), 0);
  EXPECT_THAT(ground.output(), HasSubstr("bad messages dropped: 4"));
}

TEST(ByHand, AnAgentCountsBadBroadcastsAndStillHearsAGoodOne) {
  HandSwarm swarm({.agents = 3, .more = "comms: {scheme: range_limited, range: 1000}"});
  const Scenario scenario(swarm.mission);
  Impostor peer(swarm, 1);
  swarm.start(0);
  ASSERT_TRUE(swarm.flies_on(0, 1));

  v1::Envelope good = peer.broadcast();
  good.mutable_broadcast()->mutable_origin()->Resize(2, 50);
  *good.mutable_broadcast()->mutable_bulletin() = first_bulletin(scenario, 1)->message;
  std::vector<v1::Envelope> bad(8, good);
  bad[0].mutable_broadcast()->set_origin(0, NAN);
  bad[1].mutable_broadcast()->set_clock_s(INFINITY);
  bad[2].mutable_broadcast()->mutable_bulletin()->set_clock_s(INFINITY);
  bad[3].mutable_broadcast()->mutable_bulletin()->mutable_items(0)->set_record("not a record");
  bad[4].mutable_broadcast()->mutable_beacon()->set_agent(1);
  bad[5].mutable_telemetry();
  // An agent's key speaks for no teammate.
  bad[6].mutable_broadcast()->set_agent(2);
  *bad[7].mutable_broadcast()->mutable_bulletin() = first_bulletin(scenario, 2)->message;

  for (const v1::Envelope& envelope : bad) {
    const std::uint64_t before = swarm.row(0).status().messages_rejected();
    ASSERT_TRUE(swarm.shows([&] {
      peer.send(peer.broadcast());
      peer.send(envelope);
      return swarm.row(0).status().messages_rejected() > before + 4;
    }));
  }
  EXPECT_EQ(swarm.row(0).status().messages_heard(), 0);
  EXPECT_TRUE(swarm.shows([&] {
    peer.send(good);
    return swarm.row(0).status().messages_heard() > 0;
  }));
}

TEST(ByHand, ABadBundleIsRefusedWithItsNameAndTheCause) {
  HandSwarm swarm({});
  const auto expect_refusal = [&](const std::string& bytes, const std::string& message,
                                  const std::string& name = "ergoswarm-agent") {
    Program program({built(name), swarm.folder.write("bad.bundle", bytes)});
    EXPECT_EQ(program.wait(), 2) << message;
    EXPECT_THAT(program.output(), HasSubstr("bad.bundle: " + message));
  };
  const auto with = [&](const auto& change) {
    v1::Bundle bundle = swarm.plan.agent_bundle(0);
    change(bundle);
    return bundle.SerializeAsString();
  };
  expect_refusal("", "not a bundle");
  expect_refusal("duration: 10\n", "not a bundle");
  expect_refusal(with([](auto& b) { b.set_format_version(2); }), "the bundle is of version 2");
  expect_refusal(with([](auto& b) { b.set_agent(2); }), "agent: expected");
  expect_refusal(with([](auto& b) { b.set_speedup(NAN); }), "speedup: expected");
  expect_refusal(with([](auto& b) { b.add_position(0); }), "position: expected");
  expect_refusal(with([](auto& b) { b.set_battery(NAN); }), "battery: expected");
  expect_refusal(with([](auto& b) { b.add_addresses(); }), "addresses: expected a host name");
  expect_refusal(with([](auto& b) { b.clear_listen(); }), "listen: expected");
  expect_refusal(with([](auto& b) { b.mutable_credentials()->set_secret_key("short"); }),
                 "credentials: expected keys of 32 bytes");
  expect_refusal(with([](auto& b) { b.mutable_mission()->set_time_step_s(0); }),
                 "mission.time_step_s: expected");
  expect_refusal(with([](auto& b) { b.mutable_mission()->mutable_comms()->set_scheme("smoke"); }),
                 "there is no scheme 'smoke'");
  expect_refusal(with([](auto& /*b*/) {}), "mission: expected one with stations",
                 "ergoswarm-ground");
}

TEST(Programs, ExplainThemselves) {
  for (const std::string name : {"ergoswarm-agent", "ergoswarm-ground"}) {
    Program help({built(name), "--help"});
    EXPECT_EQ(help.wait(), 0);
    EXPECT_THAT(help.output(), HasSubstr("Usage: " + name));
    Program version({built(name), "--version"});
    EXPECT_EQ(version.wait(), 0);
    EXPECT_THAT(version.output(), testing::ContainsRegex(name + " [0-9]+\\.[0-9]+"));
    EXPECT_EQ(Program({built(name)}).wait(), 2);
  }
}

}  // namespace
}  // namespace ergoswarm
