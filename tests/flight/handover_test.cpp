// Who has the drone: its agent, its pilot or its autopilot.
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/tests/flight/one_drone.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

TEST_P(OneDrone, LeavesItToItsPilotUntilItIsNamedInANewOrder) {
  Airfield& field = aloft();
  field.autopilot().switch_to(Mode::kManual);
  ASSERT_TRUE(field.all_reach(Status::STAGE_RELEASED, 1.2));
  EXPECT_THAT(field.status().reason(),
              HasSubstr(is_px4() ? "changed to Position" : "changed to Stabilize"));
  expect_silence_for(5);
  field.autopilot().switch_to(is_px4() ? Mode::kHold : Mode::kSteered);
  field.send("pause");
  expect_silence_for(20);
  EXPECT_EQ(field.drone().row.mode(), v1::MODE_RELEASED);

  field.send("resume", {0});
  EXPECT_TRUE(field.all_reach(Status::STAGE_FLY, 5));
  field.run(10);
  EXPECT_GT(field.autopilot().speed_mps(), 1);
}

TEST_P(OneDrone, ItsPilotWinsInATakeoffAndInALanding) {
  Airfield& field = open();
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.send("takeoff");
  ASSERT_TRUE(field.run_until([&] { return field.autopilot().height_m() > 4; }));
  field.autopilot().switch_to(Mode::kHold);
  expect_silence_for(60);
  EXPECT_EQ(field.status().stage(), Status::STAGE_RELEASED);

  field.send("land", {0});
  field.run(3);
  ASSERT_EQ(field.autopilot().mode(), Mode::kLand);
  field.autopilot().switch_to(Mode::kHold);
  expect_silence_for(60);
  EXPECT_EQ(field.status().stage(), Status::STAGE_RELEASED);
}

TEST_P(OneDrone, LetsGoInAFailsafeAndCannotBeTakenOverInIt) {
  Airfield& field = aloft();
  field.autopilot().faults.is_in_failsafe = true;
  ASSERT_TRUE(field.all_reach(Status::STAGE_RELEASED, 1.2));
  EXPECT_THAT(field.status().reason(), HasSubstr("is in a failsafe"));
  field.autopilot().switch_to(Mode::kReturn);
  field.run(1.5);
  field.send("resume", {0});
  field.run(8);
  EXPECT_EQ(field.autopilot().mode(), Mode::kReturn);
  EXPECT_THAT(describe(field.status()), testing::MatchesRegex("released: .* failed: .*"));
  field.autopilot().faults.is_in_failsafe = false;
  expect_silence_for(10);
}

TEST_P(OneDrone, ARestartedAgentDoesNotTakeOverAFlightUnasked) {
  Airfield& field = aloft({.auto_takeoff = true});
  field.restart();
  expect_silence_for(8);
  EXPECT_EQ(describe(field.status()), "released: it is armed, and not by this agent");
  field.send("recall");
  ASSERT_TRUE(field.all_reach(Status::STAGE_RETURN, 6)) << describe(field.status());
  // It was asked to.
  if (is_px4()) field.autopilot().offences.clear();
  expect_landed_at(field.pad(), 1.5, "recalled");
  field.send("resume");
  expect_silence_for(30);
}

TEST_P(OneDrone, AfterABreakInItsSetpointsItNeverPullsPx4OutOfItsFailsafe) {
  for (const auto fault : {&Airfield::Drone::is_cut_off, &Airfield::Drone::is_process_frozen}) {
    for (const double seconds : {2.0, 6.0}) {
      Airfield& field = aloft();
      field.drone().*fault = true;
      field.run(seconds);
      if (field.drone().is_cut_off && seconds > 3) {
        EXPECT_EQ(field.status().stage(), Status::STAGE_LOST);
      }
      field.drone().*fault = false;
      field.run(3);
      EXPECT_EQ(field.status().stage(), is_px4() ? Status::STAGE_RELEASED : Status::STAGE_FLY);
      EXPECT_EQ(field.autopilot().mode(), is_px4() ? Mode::kReturn : Mode::kSteered);
      EXPECT_THAT(field.autopilot().offences, IsEmpty());
    }
  }
}

TEST_P(OneDrone, ABacklogAfterALongFreezeDoesNotHideThatItsPilotHasIt) {
  Airfield& field = aloft();
  field.drone().is_process_frozen = true;
  field.run(25);
  field.autopilot().switch_to(Mode::kManual);
  field.run(3);
  field.drone().is_process_frozen = false;
  const mavlink::Heartbeat old{.custom_mode = is_px4() ? 0x60000U : 4U,
                               .type = 2,
                               .autopilot = static_cast<std::uint8_t>(is_px4() ? 12 : 3),
                               .base_mode = 129};
  field.drone().companion->craft.receive(field.now(), mavlink::Codec().write(0, {{1, 1}, old}));
  expect_silence_for(15);
  EXPECT_EQ(field.status().stage(), Status::STAGE_RELEASED);
}

TEST_P(OneDrone, IsNotTakenOverOnTheGround) {
  Airfield& field = open();
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.autopilot().receive(
      mavlink::Codec().write(0, {{9, 190}, mavlink::CommandLong{{1}, 400, 1, 1}}));
  ASSERT_TRUE(field.all_reach(Status::STAGE_RELEASED, 2));
  field.send("takeoff");
  expect_silence_for(3);
  EXPECT_THAT(field.status().reason(), HasSubstr("armed on the ground"));
}

TEST_P(OneDrone, OnLeavingItUsesTheAutopilotsReturnOnlyIfTheWayIsClear) {
  for (const bool is_clear : {true, false}) {
    Airfield& field = aloft();
    if (is_clear) {
      ASSERT_TRUE(field.run_until([&] { return field.place().x() < 40; }));
    } else {
      get_behind_keep_out();
    }
    field.pilot().leave();
    ASSERT_TRUE(field.run_until([&] { return field.pilot().has_left(); }, 2));
    EXPECT_EQ(field.autopilot().mode(), is_clear ? Mode::kReturn : Mode::kLand);
    expect_silence_for(10);
  }
}

TEST_P(OneDrone, LeavesInTimeEvenIfNothingIsObeyed) {
  Airfield& field = aloft();
  field.autopilot().faults.ignored_commands = {20, 21};
  field.pilot().leave();
  EXPECT_TRUE(
      field.run_until([&] { return field.pilot().has_left(); }, kLongestHandover.count() - 1));
  EXPECT_THAT(field.status().reason(),
              HasSubstr("starting to land failed: accepted, but not done"));
}

}  // namespace
}  // namespace ergoswarm
