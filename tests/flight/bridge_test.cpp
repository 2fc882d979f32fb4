#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/agent/vehicle/real/bridge_craft.h"
#include "ergoswarm/agent/vehicle/real/pilot.h"
#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/tests/fleet/python_client.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/system/harness.h"
#include "ergoswarm/tests/system/recorded.h"

namespace ergoswarm {
namespace {

// A pilot whose mind always wants to go east, and a bridge whose clock is 1000 s ahead.
class Bridged : public testing::Test {
 protected:
  Bridged() {
    state_.set_format_version(1);
    state_.mutable_position()->Resize(2, 20);
  }

  /// Returns the last command in that time.
  std::optional<v1::BridgeCommand> run(double seconds, Pilot::Permit permit = {}) {
    std::optional<v1::BridgeCommand> command;
    for (const double end = now_ + seconds; now_ < end; now_ += 0.1) {
      state_.set_clock_s(1000 + now_);
      craft_.receive(now_, state_.SerializeAsString());
      pilot_.ask(now_, {Point::UnitX(), Pilot::Wish::Errand::kCover, "", std::exchange(permit, {}),
                        scenario_.task()->terrain});
      pilot_.tick(now_);
      for (const std::string& frame : craft_.take_outgoing())
        command.emplace().ParseFromString(frame);
    }
    return command;
  }

  [[nodiscard]] std::string status() const { return describe(pilot_.report(now_).status); }

  Scenario scenario_{small_mission(
      {"area.origin={lat: 60, lon: 10}", "agents.1.vehicle.bridge=tcp://127.0.0.1:7600"})};
  BridgeCraft craft_{scenario_, 3};
  Pilot pilot_{scenario_, 3, craft_, false, 0};
  v1::BridgeState state_;
  double now_ = 0;
};

TEST_F(Bridged, IsDrivenOnlyAfterATakeoffAndNeverAgainstAPerson) {
  EXPECT_FALSE(run(5));
  const std::optional<v1::BridgeCommand> command = run(1, {.to_take_off = true});
  ASSERT_TRUE(command);
  EXPECT_THAT(command->velocity(), testing::ElementsAre(1, 0));
  EXPECT_NEAR(command->expires_s(), state_.clock_s() + 0.5, 1e-6);

  state_.set_is_manual(true);
  EXPECT_FALSE(run(1));
  state_.set_is_manual(false);
  EXPECT_FALSE(run(5));
  EXPECT_EQ(status(), "released: somebody else is driving it");
  EXPECT_TRUE(run(1, {.to_take_over = true}));
}

TEST_F(Bridged, StopsWhileItDoesNotKnowWhereItIs) {
  run(1, {.to_take_off = true});
  state_.clear_position();
  EXPECT_THAT(run(2)->velocity(), testing::ElementsAre(0, 0));

  const LatLon place = to_earth(scenario_.mission().area().earth(), {150, 70});
  state_.mutable_place()->set_latitude_deg(place.latitude_deg);
  state_.mutable_place()->set_longitude_deg(place.longitude_deg);
  EXPECT_NEAR(run(1)->velocity(0), 1, 1e-3);
  EXPECT_LT((pilot_.report(now_).state->position - Point(150, 70, 0)).norm(), 1e-3);
}

TEST_F(Bridged, SaysWhatIsWrongWithAState) {
  const v1::BridgeState good = state_;
  const std::vector<std::pair<std::function<void()>, std::string>> flaws = {
      {[&] { state_.set_format_version(2); }, "format_version 1, not 2"},
      {[&] { state_.add_position(0); }, "2 finite numbers"},
      {[&] { state_.set_position(0, NAN); }, "2 finite numbers"},
      {[&] { state_.set_battery(80); }, "a battery from 0 to 1"},
      {[&] { state_.mutable_place()->set_latitude_deg(6e8); },
       "a latitude and a longitude in degrees"}};
  for (const auto& [spoil, expected] : flaws) {
    state_ = good;
    spoil();
    run(1);
    EXPECT_THAT(status(),
                testing::StartsWith("connect: its bridge sends a bad state; expected " + expected));
  }
}

TEST(LiveBridge, TheExampleRoverCoversAndComesHome) {
  if (lacks_python_client()) return;
  const ScratchFolder scratch;
  const ReservedPort port;
  const std::string address = port.endpoint().url();
  const std::string example = ERGOSWARM_SOURCE_DIR "/examples/rover/rover.yaml";
  Program rover(bridge_example(scratch.path(), "rover/rover.py", {address, "3", "4"}));
  Program run({built("ergoswarm"), "run", example, "-o", scratch / "out", "--auto-takeoff", "--set",
               "agents.0.vehicle.bridge=" + address});
  ASSERT_TRUE(eventually([&] {
    if (run.output().find("rover-1 fly") == std::string::npos) return false;
    const std::vector<v1::Telemetry> rows = Recorded::read(scratch / "out").rows.at(0);
    return !rows.empty() &&
           std::hypot(rows.back().position(0) - 3, rows.back().position(1) - 4) > 3;
  })) << run.output()
      << rover.output();

  ASSERT_EQ(Program({built("ergoswarm"), "send", scratch / "out", "recall"}).wait(), 0);
  ASSERT_TRUE(eventually(
      [&] { return run.output().find("landed: it was recalled") != std::string::npos; }));
  run.signal(SIGINT);
  ASSERT_EQ(run.wait(), 0);
  EXPECT_THAT(Recorded::read(scratch / "out").rows.at(0).back().position(),
              testing::ElementsAre(testing::DoubleNear(3, 0.3), testing::DoubleNear(4, 0.3)));
}

}  // namespace
}  // namespace ergoswarm
