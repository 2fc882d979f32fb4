#include <cmath>
#include <csignal>
#include <list>

#include <gmock/gmock.h>

#include "ergoswarm/agent/node/reception.h"
#include "ergoswarm/deploy/host/reserved_port.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

constexpr std::uint64_t kSwarm = 7;

// 100 status reports in 20 s on the clock.
v1::Mission pair_mission(const std::string& comms = "{}") {
  const std::string yaml = R"(
duration: 400
time_step: 0.1
area: {size: [100, 100]}
agents: [{name: scout, count: 2, max_speed: 5, dynamics: single_integrator}]
comms: )";
  return parse_mission(yaml + comms, "pair").mission;
}

// What an agent says in the first step, from its own turn on, that has a bulletin.
BulletinPtr first_bulletin(const Scenario& scenario, std::uint32_t index, std::int64_t step = 0) {
  Agent agent(scenario, {index, 1}, step);
  for (;; ++step) {
    if (BulletinPtr bulletin = agent.tick(step, scenario.start(index)).bulletin) {
      return bulletin;
    }
  }
}

// Agents started by hand, with this process as their observer.
class ByHand : public testing::Test {
 protected:
  struct Observed {
    ReservedPort bulletins;
    ReservedPort telemetry;
    v1::Bundle bundle;
    v1::Status status;
    int reports = 0;
  };

  Observed& plan_agent(const v1::Mission& mission, std::uint32_t index, std::uint64_t swarm) {
    Observed& agent = agents.emplace_back();
    v1::Bundle& bundle = agent.bundle;
    bundle.set_format_version(v1::FORMAT_VERSION);
    bundle.set_swarm_id(swarm);
    *bundle.mutable_mission() = mission;
    bundle.set_speedup(20);
    bundle.set_agent(index);
    *bundle.mutable_position() = mission.agents(static_cast<int>(index)).start();
    bundle.set_bulletin_endpoint(agent.bulletins.endpoint());
    bundle.set_telemetry_endpoint(agent.telemetry.endpoint());
    lines.emplace_back(networks.emplace_back(loop, swarm),
                       Connection::Options{.endpoint = agent.telemetry.endpoint()},
                       [&agent](const v1::Envelope& envelope) {
                         if (envelope.telemetry().has_status()) {
                           agent.status = envelope.telemetry().status();
                           ++agent.reports;
                         }
                         return true;
                       });
    return agent;
  }

  Program& start(const std::string& bytes, const std::string& program = "ergoswarm-agent") {
    const std::string name = std::to_string(programs.size()) + ".bundle";
    return programs.emplace_back(
        std::vector<std::string>{built(program), folder.write(name, bytes)});
  }

  Program& start(const Observed& agent) { return start(agent.bundle.SerializeAsString()); }

  void expect_refusal(const std::string& bytes, const std::string& message) {
    Program& program = start(bytes);
    EXPECT_EQ(program.wait(), 2) << message;
    EXPECT_THAT(program.output(), HasSubstr(".bundle: " + message));
  }

  ScratchFolder folder;
  EventLoop loop;
  std::list<Observed> agents;
  std::list<Network> networks;
  std::list<Connection> lines;
  std::list<Program> programs;
};

TEST_F(ByHand, AnAgentWithNoLauncherAndADeadPeerRunsToItsEnd) {
  const ReservedPort nobody;
  Observed& agent = plan_agent(pair_mission(), 0, kSwarm);
  agent.bundle.add_peers(nobody.endpoint());
  agent.bundle.set_first_step(3950);
  Program& program = start(agent);
  EXPECT_EQ(program.wait(), 0) << program.output();
}

TEST_F(ByHand, AnAgentStopsCleanlyOnSigtermAndSigint) {
  for (const int signal : {SIGTERM, SIGINT}) {
    const Observed& agent = plan_agent(pair_mission(), 0, kSwarm);
    Program& program = start(agent);
    ASSERT_TRUE(eventually(loop, [&] { return agent.reports > 0; }));
    program.signal(signal);
    EXPECT_TRUE(eventually(loop, [&] { return program.status() == 0; }));
    EXPECT_LT(agent.reports, 100);
  }
}

TEST_F(ByHand, AgentsOfTwoSwarmsNeverMixEvenWhenConnected) {
  Observed& ours = plan_agent(pair_mission(), 0, kSwarm);
  Observed& theirs = plan_agent(pair_mission(), 1, kSwarm + 1);
  ours.bundle.add_peers(theirs.bulletins.endpoint());
  theirs.bundle.add_peers(ours.bulletins.endpoint());
  start(ours);
  start(theirs);

  for (const Observed& agent : agents) {
    ASSERT_TRUE(eventually(loop, [&] { return agent.status.messages_rejected() >= 5; }));
    EXPECT_EQ(agent.status.messages_heard(), 0);
    EXPECT_FALSE(agent.status.has_age_of_information_s());
  }
}

TEST_F(ByHand, TwoAgentsOfOneNameReportEachOther) {
  Observed& first = plan_agent(pair_mission(), 0, kSwarm);
  Observed& second = plan_agent(pair_mission(), 0, kSwarm);
  first.bundle.add_peers(second.bulletins.endpoint());
  second.bundle.add_peers(first.bulletins.endpoint());
  start(first);
  start(second);
  EXPECT_TRUE(
      eventually(loop, [&] { return first.status.has_twin() && second.status.has_twin(); }));
}

TEST_F(ByHand, TheGroundCountsBadVisitsAndAnswersAGoodOne) {
  const Scenario scenario(pair_mission("{scheme: stigmergic, range: 10}"));
  const ReservedPort port;
  v1::Bundle bundle = plan_agent(scenario.mission(), 0, kSwarm).bundle;
  bundle.set_ground_endpoint(port.endpoint());
  Program& ground = start(bundle.SerializeAsString(), "ergoswarm-ground");

  v1::Envelope good;
  good.mutable_visit()->mutable_position()->Resize(2, 50);
  *good.mutable_visit()->mutable_bulletin() = first_bulletin(scenario, 0)->message;
  std::vector<v1::Envelope> bad(3, good);
  bad[0].mutable_visit()->set_position(0, NAN);
  bad[1].mutable_visit()->mutable_bulletin()->set_sender(2);
  bad[2].mutable_beacon();

  Network network(loop, kSwarm);
  int answers = 0;
  Connection visitor(network, {.role = Connection::Role::kClient, .endpoint = port.endpoint()},
                     [&](const v1::Envelope& /*answer*/) { return ++answers > 0; });
  for (const v1::Envelope& envelope : bad) visitor.send(envelope);
  visitor.send(good);
  ASSERT_TRUE(eventually(loop, [&] { return answers > 0; }));

  ground.signal(SIGTERM);
  EXPECT_EQ(ground.wait(), 0);
  EXPECT_THAT(ground.output(), HasSubstr("bad messages dropped: 3"));
}

TEST_F(ByHand, AnAgentCountsBadBulletinsAndBeaconsAndStillHearsAGoodOne) {
  const Scenario scenario(pair_mission("{scheme: range_limited, range: 1000}"));
  const ReservedPort port;
  Network network(loop, kSwarm);
  bool subscribed = false;
  Publisher peer(network,
                 {.endpoint = port.endpoint(), .on_subscriber = [&] { subscribed = true; }});
  Observed& agent = plan_agent(scenario.mission(), 0, kSwarm);
  agent.bundle.add_peers(port.endpoint());
  start(agent);
  ASSERT_TRUE(eventually(loop, [&] { return subscribed; }));

  v1::Envelope beacon;
  beacon.mutable_beacon()->set_agent(1);
  beacon.mutable_beacon()->mutable_position()->Resize(2, 50);
  v1::Envelope bulletin;
  *bulletin.mutable_bulletin() = first_bulletin(scenario, 1)->message;

  std::vector<v1::Envelope> bad{beacon, bulletin, bulletin, bulletin, bulletin};
  bad[0].mutable_beacon()->set_position(0, NAN);
  bad[1].mutable_bulletin()->set_clock_s(INFINITY);
  bad[2].mutable_bulletin()->set_sender(2);
  bad[3].mutable_bulletin()->mutable_items(0)->set_record("not a record");
  bad[4].mutable_telemetry();

  // In rounds, as the watchdog may be rebuilding the line just when one is sent.
  const auto send_until = [&](const std::vector<v1::Envelope>& round, const auto& condition) {
    return eventually(loop, [&] {
      for (const v1::Envelope& envelope : round) peer.send(envelope);
      return condition();
    });
  };
  for (const v1::Envelope& envelope : bad) {
    const std::uint64_t before = agent.status.messages_rejected();
    const int reports = agent.reports;
    ASSERT_TRUE(send_until({beacon, envelope}, [&] {
      return agent.reports > reports + 1 && agent.status.messages_rejected() > before;
    }));
  }
  EXPECT_EQ(agent.status.messages_heard(), 0);
  EXPECT_TRUE(send_until({beacon, bulletin}, [&] { return agent.status.messages_heard() > 0; }));
}

TEST_F(ByHand, ABadBundleIsRefusedWithItsNameAndTheCause) {
  const v1::Bundle good = plan_agent(pair_mission(), 0, kSwarm).bundle;
  const auto with = [&](const auto& change) {
    v1::Bundle bundle = good;
    change(bundle);
    return bundle.SerializeAsString();
  };
  expect_refusal("", "not a bundle");
  expect_refusal("duration: 10\n", "not a bundle");
  expect_refusal(with([](auto& b) { b.set_format_version(2); }), "the bundle is of version 2");
  expect_refusal(with([](auto& b) { b.set_agent(2); }), "agent: expected");
  expect_refusal(with([](auto& b) { b.set_speedup(NAN); }), "speedup: expected");
  expect_refusal(with([](auto& b) { b.add_position(0); }), "position: expected");
  expect_refusal(with([](auto& b) { b.add_peers("nowhere"); }), "peers: expected tcp://127.0.0.1");
  expect_refusal(with([](auto& b) { b.mutable_mission()->set_time_step_s(0); }),
                 "mission.time_step_s: expected");
  expect_refusal(with([](auto& b) { b.mutable_mission()->mutable_comms()->set_scheme("smoke"); }),
                 "there is no scheme 'smoke'");
  EXPECT_EQ(start(good.SerializeAsString(), "ergoswarm-ground").wait(), 2);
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

// The step, from `first` on, in which agent 1 hears a bulletin that agent 0 sent in step 50.
std::int64_t step_heard(const std::string& comms, std::int64_t first, std::int64_t clock_step) {
  const Scenario scenario(pair_mission(comms));
  Agent agent(scenario, {1, 1}, 0);
  Reception reception(scenario.mission(), {1, 1});
  reception.add({first_bulletin(scenario, 0, 50)}, clock_step);
  std::int64_t step = first;
  for (; step < 200; ++step) {
    reception.deliver(step, Point::Zero(), agent);
    if (agent.ledger().latest(0) != nullptr) break;
  }
  return step;
}

TEST(Reception, DelaysABulletinByTheMissionsLatency) {
  EXPECT_EQ(step_heard("{}", 50, 50), 50);
  EXPECT_EQ(step_heard("{latency: 0.7}", 50, 50), 57);
}

TEST(Reception, HoldsABacklogUntilTheAgentHasCaughtUpWithIt) {
  EXPECT_EQ(step_heard("{}", 10, 90), 50);
}

TEST(Reception, DoesNotWaitForASenderWhoseClockIsAhead) { EXPECT_EQ(step_heard("{}", 10, 10), 10); }

TEST(Reception, AnAnswerFromTheGroundThatWaitedDoesNotCountAsFresh) {
  const Scenario scenario(pair_mission("{scheme: stigmergic, range: 10}"));
  auto answer = std::make_shared<Bulletin>();
  answer->message.set_sender(2);
  answer->message.set_clock_s(5);
  answer->add(first_bulletin(scenario, 0)->records.front(), 2);

  Agent agent(scenario, {1, 1}, 0);
  Reception reception(scenario.mission(), {1, 1});
  reception.deliver(150, Point::Zero(), agent);
  reception.add({answer}, 151);
  reception.deliver(151, Point::Zero(), agent);

  ASSERT_NE(agent.ledger().latest(0), nullptr);
  EXPECT_NEAR(agent.ledger().latest(0)->written_at, 3, 0.15);
}

}  // namespace
}  // namespace ergoswarm
