#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/agent/node/disk/checkpoint_file.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

// Two agents that must charge at once, for longer than any test lasts, and one slot.
class LiveStations : public testing::Test {
 protected:
  LiveStations() { write_support_bundles(swarm.folder / "", swarm.plan); }

  [[nodiscard]] Program start_ground() const {
    return Program({built("ergoswarm-ground"), swarm.folder / std::string(kGroundBundleFile)});
  }

  [[nodiscard]] int in_mode(v1::Mode mode) {
    return (swarm.row(0).mode() == mode ? 1 : 0) + (swarm.row(1).mode() == mode ? 1 : 0);
  }

  [[nodiscard]] bool one_charges() {
    return swarm.shows(
        [&] { return in_mode(v1::MODE_CHARGE) == 1 && in_mode(v1::MODE_WAIT) == 1; });
  }

  HandSwarm swarm{{.group = "battery: {endurance: 200, recharge: 50000, charge: 0.25}",
                   .more = "stations: [{position: [50, 50]}]",
                   .speedup = 30}};
};

TEST_F(LiveStations, AgentsWaitForAGroundAndASecondOneStandsByUntilTheFirstDies) {
  swarm.start_all();
  ASSERT_TRUE(swarm.shows([&] { return in_mode(v1::MODE_WAIT) == 2; }));
  EXPECT_THAT(swarm.operate("status").output, HasSubstr("hears no stand-in for the stations"));

  const Program first = start_ground();
  ASSERT_TRUE(one_charges());
  const Program second = start_ground();
  ASSERT_TRUE(swarm.shows([&] { return lines_with(second.output(), "stands by") == 1; }));
  EXPECT_EQ(first.output(), "");

  first.signal(SIGKILL);
  ASSERT_TRUE(swarm.shows([&] { return lines_with(second.output(), "takes over") == 1; }));
  ASSERT_TRUE(swarm.flies_on(0, 10));
  EXPECT_TRUE(one_charges());
}

TEST_F(LiveStations, OnlyTheGroundMayServeThem) {
  const Program& agent = swarm.start(0);
  v1::Inquiry offer;
  offer.mutable_dockmaster()->set_process(1);
  ASSERT_TRUE(swarm.shows([&] {
    swarm.link().ask(0, offer);
    return lines_with(agent.output(), "claims to serve the stations") > 0;
  }));
  EXPECT_FALSE(swarm.report(0).has_dockmaster());

  Program ground({built("ergoswarm-ground"), swarm.folder / "0.bundle"});
  EXPECT_EQ(ground.wait(), 2);
  EXPECT_THAT(ground.output(), HasSubstr("expected the ground's"));
}

TEST_F(LiveStations, AnAgentThatCrashesHasTheChargeOfItsCheckpoint) {
  const v1::Bundle bundle = swarm.plan.agent_bundle(0);
  Program& agent = swarm.start(bundle, swarm.with_state(0));
  ASSERT_TRUE(swarm.shows([&] {
    const auto kept =
        read_checkpoint(swarm.state_folder(0) / kCheckpointFile, bundle, [](auto&) {});
    return swarm.row(0).mode() == v1::MODE_WAIT && kept &&
           kept->battery() == swarm.row(0).battery();
  }));
  const v1::Report before = swarm.report(0);
  agent.signal(SIGKILL);
  ASSERT_TRUE(agent.wait());

  swarm.start(bundle, swarm.with_state(0));
  ASSERT_TRUE(swarm.shows([&] { return swarm.report(0).process() != before.process(); }));
  EXPECT_LT(before.telemetry().battery(), 0.24);
  // It may have flown a little before it could be asked.
  const v1::Telemetry after = swarm.row(0);
  const double most_drained = std::max(0.0, after.time_s() - before.telemetry().time_s()) /
                              swarm.mission.agents(0).battery().endurance_s();
  EXPECT_LE(after.battery(), before.telemetry().battery() + 0.005);
  EXPECT_GE(after.battery(), before.telemetry().battery() - most_drained - 0.005);
}

TEST_F(LiveStations, ARowWithABadBatteryStationOrTripIsUnsound) {
  v1::Telemetry good;
  good.mutable_position()->Resize(2, 50);
  good.set_battery(1);
  good.set_station(0);
  good.mutable_trips()->add_expected_s(3);
  good.mutable_trips()->add_budget_s(INFINITY);
  EXPECT_TRUE(is_sound(good, swarm.mission));

  std::vector<v1::Telemetry> bad(6, good);
  bad[0].set_battery(NAN);
  bad[1].set_battery(1.01);
  bad[2].set_station(1);
  bad[3].mutable_trips()->set_expected_s(0, NAN);
  bad[4].mutable_trips()->set_budget_s(0, -1);
  bad[5].mutable_trips()->add_budget_s(1);
  for (const v1::Telemetry& row : bad) EXPECT_FALSE(is_sound(row, swarm.mission));
}

}  // namespace
}  // namespace ergoswarm
