// From the first heartbeat to the landing.
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/tests/flight/one_drone.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

INSTANTIATE_TEST_SUITE_P(Under, OneDrone,
                         testing::Values(TestAutopilot::Make::kArduCopter,
                                         TestAutopilot::Make::kPx4),
                         [](const auto& test) {
                           return test.param == TestAutopilot::Make::kPx4 ? "Px4" : "ArduCopter";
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
