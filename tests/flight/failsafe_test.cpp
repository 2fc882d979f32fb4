// What the agent does by itself when something goes wrong.
#include "ergoswarm/mission/load/instructions.h"
#include "ergoswarm/tests/flight/one_drone.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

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

TEST_P(OneDrone, LandsBesideAKeepOutThatCoversItsHomeAndSaysSo) {
  Airfield& field = aloft();
  get_behind_keep_out();
  field.send(load_keep_outs_instruction(field.scenario().mission(),
                                        "[{circle: {center: [15, 15], radius: 8}}]"));
  field.send("recall");
  expect_landed_at(field.pad(), 15, "it was recalled, and its home is outside the free area");
  EXPECT_GT((field.place() - field.pad()).norm(), 8);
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

TEST_P(OneDrone, ReturnsWithoutAnOperatorOnlyIfTheMissionSaysSo) {
  Airfield& field = aloft({.settings = {"agents.0.vehicle.operator_timeout=60"}});
  field.drone().companion->adapter.hear_operator();
  field.run(59);
  EXPECT_EQ(field.status().stage(), Status::STAGE_FLY);
  expect_landed_at(field.pad(), 1.5, "no call from an operator for 60 s");
}

}  // namespace
}  // namespace ergoswarm
