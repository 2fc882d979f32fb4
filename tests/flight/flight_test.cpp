// One drone under each make of autopilot, in virtual time.
#include <gmock/gmock.h>

#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/tests/flight/airfield.h"

namespace ergoswarm {
namespace {

using Make = TestAutopilot::Make;
using Mode = TestAutopilot::Mode;
using Status = v1::VehicleStatus;
using testing::HasSubstr;
using testing::IsEmpty;

class OneDrone : public testing::TestWithParam<Make> {
 protected:
  Airfield& open(Airfield::Options options = {}) {
    options.makes = {GetParam()};
    return field_.emplace(std::move(options));
  }

  /// It has been covering for a while.
  Airfield& aloft(Airfield::Options options = {}) {
    Airfield& field = open(std::move(options));
    EXPECT_TRUE(field.launch()) << describe(field.status());
    field.run(20);
    return field;
  }

  [[nodiscard]] static bool is_px4() { return GetParam() == Make::kPx4; }

  void expect_silence_for(double seconds) {
    const auto heard = [this] {
      return field_->autopilot().setpoints + field_->autopilot().commands.size();
    };
    const size_t before = heard();
    field_->run(seconds);
    EXPECT_EQ(heard(), before);
  }

  void expect_landed_at(const Spot& place, double within_m, const std::string& reason) {
    ASSERT_TRUE(field_->run_until([&] { return is_parked(field_->status().stage()); }))
        << describe(field_->status());
    EXPECT_FALSE(field_->autopilot().is_armed());
    EXPECT_EQ(field_->autopilot().height_m(), 0);
    EXPECT_LT((field_->place() - place).norm(), within_m);
    EXPECT_THAT(field_->status().reason(), HasSubstr(reason));
  }

  /// Flies until the keep-out is between it and its pad.
  void get_behind_keep_out() {
    ASSERT_TRUE(
        field_->run_until([&] { return (field_->place() - Spot(95, 60)).norm() < 15; }, 400));
  }

  void TearDown() override { EXPECT_THAT(field_->autopilot().offences, IsEmpty()); }

  std::optional<Airfield> field_;
};

INSTANTIATE_TEST_SUITE_P(Under, OneDrone, testing::Values(Make::kArduCopter, Make::kPx4),
                         [](const auto& test) {
                           return test.param == Make::kPx4 ? "Px4" : "ArduCopter";
                         });

TEST_P(OneDrone, WaitsForAFixAndHealthAndNeverArmsUnasked) {
  Airfield& field = open();
  EXPECT_EQ(describe(field.status()), "connect: no heartbeat from PX4 or ArduCopter");
  field.run(8);
  EXPECT_EQ(describe(field.status()), "preflight: fix: none yet");
  EXPECT_FALSE(has_position(field.drone().row));
  field.send("takeoff");
  field.run(25);
  EXPECT_THAT(describe(field.status()), HasSubstr("is not ready to arm"));

  field.run(60);
  field.send("resume", {0});
  field.run(30);
  EXPECT_EQ(field.status().stage(), Status::STAGE_READY);
  EXPECT_THAT(describe_preflight(field.status()),
              testing::MatchesRegex("fix: 47.39783, 8.54580; health: good; battery: 90%; home: "
                                    "inside the area; layer: 10 m above home"));
  EXPECT_THAT(field.autopilot().commands, IsEmpty());
  EXPECT_EQ(field.autopilot().setpoints, 0);
  EXPECT_EQ(field.drone().row.mode(), v1::MODE_GROUND);
}

TEST_P(OneDrone, CoversAtItsHeightInsideTheFenceAndLandsAtHomeAfterTheMission) {
  Airfield& field = aloft();
  double worst_height_m = 0;
  double worst_position_m = 0;
  ASSERT_TRUE(field.run_until(
      [&] {
        const auto& position = field.drone().row.position();
        worst_height_m = std::max(worst_height_m, std::abs(field.autopilot().height_m() - 10));
        worst_position_m =
            std::max(worst_position_m, (Spot(position[0], position[1]) - field.place()).norm());
        return field.status().stage() != Status::STAGE_FLY;
      },
      700));
  EXPECT_NEAR(field.now(), 600, 0.5);
  EXPECT_LT(worst_height_m, 0.5);
  EXPECT_LT(worst_position_m, 0.6);
  EXPECT_TRUE(field.pilot().report(field.now()).needs_agent);
  expect_landed_at(field.pad(), 1.5, "landed: the mission is over");
  EXPECT_FALSE(field.pilot().report(field.now()).needs_agent);
  EXPECT_GT(field.least_clearance_m, 1);
}

TEST_P(OneDrone, TakesOffAgainFromWhereItLandedOnlyWhenToldAgain) {
  Airfield& field = aloft();
  field.send("land");
  expect_landed_at(field.place(), 10, "landed: it was told to");
  const Spot second_home = field.place();
  field.send("resume");
  expect_silence_for(30);

  ASSERT_TRUE(field.launch()) << describe(field.status());
  field.run(30);
  field.send("recall");
  expect_landed_at(second_home, 1.5, "landed: it was recalled");
  EXPECT_EQ(field.autopilot().takeoffs, 2);
}

TEST_P(OneDrone, AShortClimbOutlastsAnyLossOfHeartbeats) {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    Airfield& field = open({.settings = {"agents.0.altitude=3"}, .loss = 0.25, .seed = seed});
    EXPECT_TRUE(field.launch()) << seed << ' ' << describe(field.status());
  }
}

TEST_P(OneDrone, TakesOffByItselfOnlyOnce) {
  Airfield& field = open({.auto_takeoff = true});
  ASSERT_TRUE(field.all_reach(Status::STAGE_FLY));
  field.send("land");
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.send("resume");
  expect_silence_for(60);
}

TEST_P(OneDrone, AnOldOrRememberedOrderDoesNotArmIt) {
  Airfield& field = open();
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.send("takeoff", {}, 20);
  expect_silence_for(20);
  field.send("takeoff");
  field.restart();
  expect_silence_for(60);
}

TEST_P(OneDrone, FailsItsPreflightOnAFlatBatteryOrOutsideTheArea) {
  Airfield& field = open({.auto_takeoff = true, .place = {60, 35}});
  field.autopilot().faults.battery_percent = 28;
  expect_silence_for(120);
  EXPECT_THAT(describe_preflight(field.status()),
              HasSubstr("battery: 28%; expected over 30%; home: 7."));
  EXPECT_TRUE(field.status().is_alarm());
}

TEST_P(OneDrone, GivesUpArmingAndSaysWhy) {
  Airfield& field = open();
  field.autopilot().faults.refuses_to_arm = true;
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.send("takeoff");
  field.run(40);
  EXPECT_THAT(
      field.status().reason(),
      HasSubstr(is_px4() ? "arming failed: PX4 refuses, with result 1" : "Gyros inconsistent"));
  EXPECT_TRUE(field.status().is_alarm());
  EXPECT_LE(field.autopilot().commands.size(), 16);
  field.autopilot().faults.refuses_to_arm = false;
  expect_silence_for(60);
}

TEST_P(OneDrone, APauseCallsOffArming) {
  Airfield& field = open();
  field.autopilot().faults.refuses_to_arm = true;
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.send("takeoff");
  field.run(5);
  field.send("pause");
  field.run(1);
  field.autopilot().faults.refuses_to_arm = false;
  expect_silence_for(40);
  EXPECT_THAT(field.status().reason(), HasSubstr("called off"));
}

TEST_P(OneDrone, AnAcceptedTakeoffThatNeverHappensIsAFailure) {
  Airfield& field = open();
  field.autopilot().faults.ignored_commands = {22};
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.send("takeoff");
  field.run(30);
  EXPECT_THAT(describe(field.status()), HasSubstr("lifting off failed"));
  EXPECT_FALSE(field.autopilot().is_armed());
  EXPECT_EQ(field.autopilot().setpoints, 0);
}

TEST_P(OneDrone, AsksForItsStreamsAgainAfterAReboot) {
  Airfield& field = open();
  ASSERT_TRUE(field.all_reach(Status::STAGE_READY));
  field.autopilot().reboot();
  field.run(15);
  EXPECT_EQ(field.status().stage(), Status::STAGE_PREFLIGHT);
  EXPECT_TRUE(field.launch());
}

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

TEST_P(OneDrone, HoldsOnAStalePositionAndLandsIfItStaysSo) {
  for (const auto fault :
       {&TestAutopilot::Faults::withholds_position, &TestAutopilot::Faults::repeats_position}) {
    Airfield& field = aloft();
    field.autopilot().faults.*fault = true;
    ASSERT_TRUE(field.all_reach(Status::STAGE_HOLD, 1.3));
    field.run(4);
    EXPECT_LT(field.autopilot().speed_mps(), 0.1);
    EXPECT_EQ(field.drone().row.mode(), v1::MODE_HOLD);
    field.autopilot().faults.*fault = false;
    ASSERT_TRUE(field.all_reach(Status::STAGE_FLY, 1));

    field.autopilot().faults.*fault = true;
    expect_landed_at(field.place(), 10, "landed: its position is stale");
  }
}

TEST_P(OneDrone, AFrozenPlannersCommandExpires) {
  Airfield& field = aloft();
  ASSERT_TRUE(field.run_until([&] { return field.autopilot().speed_mps() > 3.5; }));
  field.drone().is_planner_frozen = true;
  ASSERT_TRUE(field.all_reach(Status::STAGE_HOLD, 0.7));
  expect_landed_at(field.place(), 5, "landed: its planner has stalled");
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

TEST_P(OneDrone, RaisesAnAlarmIfOnlyItsCommandsAreLost) {
  Airfield& field = aloft();
  field.drone().is_mute = true;
  field.run(20);
  EXPECT_TRUE(field.status().is_alarm());
  EXPECT_THAT(field.status().reason(), HasSubstr(is_px4() ? "failsafe" : "does not answer"));
}

TEST_P(OneDrone, SteersBackAcrossTheFenceAndLandsIfThatFails) {
  Airfield& field = aloft();
  field.autopilot().faults.drift_mps = {-9, 0};
  ASSERT_TRUE(field.run_until([&] { return field.place().x() < -3; }));
  field.run(0.3);
  EXPECT_THAT(field.status().reason(), HasSubstr("outside the free area, and steering back"));
  field.autopilot().faults.drift_mps.setZero();
  ASSERT_TRUE(field.run_until([&] { return field.drone().row.mode() == v1::MODE_COVER; }, 15));

  field.autopilot().faults.drift_mps = {-9, 0};
  ASSERT_TRUE(field.all_reach(Status::STAGE_LAND));
  EXPECT_GT(field.place().x(), -25);
  EXPECT_THAT(field.status().reason(), HasSubstr("not coming back"));
}

TEST_P(OneDrone, ReturnsRoundTheKeepOutOnALowBatteryEvenIfPaused) {
  Airfield& field = aloft();
  get_behind_keep_out();
  field.send("pause");
  field.run(5);
  field.autopilot().faults.battery_percent = 24;
  ASSERT_TRUE(field.all_reach(Status::STAGE_RETURN, 2));
  field.autopilot().faults.battery_percent = 27;
  expect_landed_at(field.pad(), 1.5, "its battery is down to 2");
  EXPECT_GT(field.least_clearance_m, 1);
}

TEST_P(OneDrone, LandsAtOnceOnAnAlmostEmptyBattery) {
  Airfield& field = aloft();
  get_behind_keep_out();
  field.autopilot().faults.battery_percent = 8;
  expect_landed_at(field.place(), 10, "its battery is down to");
}

TEST_P(OneDrone, SetsOffInTimeToLandWithItsReserve) {
  Airfield& field = aloft({.settings = {"agents.0.battery={endurance: 300, reserve: 0.2}"}});
  const double began_s = field.now();
  ASSERT_TRUE(field.run_until(
      [&] {
        field.autopilot().faults.battery_percent =
            static_cast<int>(90 - (field.now() - began_s) / 3);
        return !field.autopilot().is_armed();
      },
      400));
  EXPECT_THAT(field.autopilot().faults.battery_percent,
              testing::AllOf(testing::Ge(19), testing::Le(35)));
  expect_landed_at(field.pad(), 1.5, "its battery is running low");
}

TEST_P(OneDrone, AnUnknownBatteryIsNotAnEmptyOne) {
  Airfield& field = open();
  field.autopilot().faults.battery_percent = -1;
  ASSERT_TRUE(field.launch());
  field.run(300);
  EXPECT_EQ(field.drone().row.mode(), v1::MODE_COVER);
  EXPECT_FALSE(field.drone().row.has_battery());

  Airfield& reckoned = open({.settings = {"agents.0.battery={endurance: 200}"}});
  reckoned.autopilot().faults.battery_percent = -1;
  ASSERT_TRUE(reckoned.launch());
  const double began_s = reckoned.now();
  expect_landed_at(reckoned.pad(), 1.5, "its battery is running low");
  EXPECT_GT(reckoned.now() - began_s, 100);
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

TEST_P(OneDrone, ReturnsWithoutAnOperatorOnlyIfTheMissionSaysSo) {
  Airfield& field = aloft({.settings = {"agents.0.vehicle.operator_timeout=60"}});
  field.drone().companion->adapter.hear_operator();
  field.run(59);
  EXPECT_EQ(field.status().stage(), Status::STAGE_FLY);
  expect_landed_at(field.pad(), 1.5, "no call from an operator for 60 s");
}

TEST_P(OneDrone, FliesSignedOnlyWithTheAutopilotsKey) {
  const mavlink::SigningKey key = mavlink::signing_key_from("open sesame");
  EXPECT_TRUE(open({.autopilot_key = key, .agent_key = key}).launch());
  for (const auto& other :
       {std::optional(mavlink::signing_key_from("other")), std::optional<mavlink::SigningKey>()}) {
    Airfield& field = open({.autopilot_key = other, .agent_key = key});
    field.run(60);
    EXPECT_EQ(describe(field.status()),
              "connect: what comes is not signed with vehicle.signing_key");
  }
}

}  // namespace
}  // namespace ergoswarm
