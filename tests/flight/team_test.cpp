// Three drones with their own homes and origins, in virtual time.
#include <gmock/gmock.h>

#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/tests/flight/airfield.h"

namespace ergoswarm {
namespace {

const std::vector kMixedMakes = {TestAutopilot::Make::kPx4, TestAutopilot::Make::kArduCopter,
                                 TestAutopilot::Make::kPx4};

// From where the drones really are, until the mission's end.
double true_metric(Airfield& field) {
  const Basis& basis = field.scenario().basis();
  Basis::Waves waves(basis);
  Coefficients integral = Coefficients::Zero(basis.size());
  for (; field.now() < field.scenario().mission().duration_s(); field.run(0.1)) {
    for (size_t agent = 0; agent < kMixedMakes.size(); ++agent) {
      basis.sample({field.place(agent).x(), field.place(agent).y(), 0}, waves);
      basis.deposit(waves, 0.1, integral);
    }
  }
  return fourier_metric(basis, integral / integral[0], field.scenario().task()->target);
}

class ThreeDrones : public testing::TestWithParam<std::tuple<double, unsigned>> {};

INSTANTIATE_TEST_SUITE_P(LossAndSeed, ThreeDrones,
                         testing::Combine(testing::Values(0, 0.2), testing::Range(1U, 5U)));

TEST_P(ThreeDrones, FlyAWholeMission) {
  const auto [loss, seed] = GetParam();
  Airfield field({.makes = kMixedMakes,
                  .settings = {"safety.separation=4",
                               "target=[{gaussian: {mean: [90, 25], sigma: 15}}, {uniform: {}}]"},
                  .loss = loss,
                  .seed = seed});
  ASSERT_TRUE(field.launch());
  EXPECT_LT(true_metric(field), 1e-3);
  ASSERT_TRUE(field.all_reach(v1::VehicleStatus::STAGE_READY));
  for (size_t agent = 0; agent < kMixedMakes.size(); ++agent) {
    EXPECT_EQ(field.status(agent).reason(), "landed: the mission is over");
    EXPECT_LT((field.place(agent) - field.pad(agent)).norm(), 1.5);
    EXPECT_EQ(field.autopilot(agent).takeoffs, 1);
    EXPECT_THAT(field.autopilot(agent).offences, testing::IsEmpty());
  }
  EXPECT_GT(field.least_clearance_m, 1);
  EXPECT_GT(field.least_distance_m, 4);
}

TEST(DroneTeam, NoneTakesOffInASharedLayer) {
  Airfield field(
      {.makes = kMixedMakes, .settings = {"agents.0.altitude_step=0"}, .auto_takeoff = true});
  field.run(90);
  EXPECT_EQ(describe(field.status(1)),
            "preflight: layer: 10 m above home, shared with drone-1; set an altitude_step");
  EXPECT_THAT(field.autopilot(1).commands, testing::IsEmpty());
}

TEST(DroneTeam, OneWaitsForAHigherOneThatStandsWithinTheSeparation) {
  Airfield field({.makes = kMixedMakes,
                  .settings = {"safety.separation=14", "agents.0.altitude_step=15"},
                  .auto_takeoff = true});
  ASSERT_TRUE(field.run_until([&] { return field.autopilot(2).height_m() > 20; }));
  EXPECT_EQ(describe(field.status(0)),
            "preflight: room: drone-2 is 12 m away; expected safety.separation, 14 m");
  EXPECT_FALSE(field.autopilot(1).is_armed());
  EXPECT_TRUE(field.all_reach(v1::VehicleStatus::STAGE_FLY));
}

TEST(DroneTeam, AnOrderToAllTakesNoneFromItsPilot) {
  Airfield field({.makes = kMixedMakes});
  ASSERT_TRUE(field.launch());
  field.autopilot(1).switch_to(TestAutopilot::Mode::kHold);
  for (const char* verb : {"resume", "takeoff", "recall", "land", "stop"}) {
    field.run(3);
    field.send(verb);
  }
  field.run(80);
  EXPECT_EQ(field.autopilot(1).mode(), TestAutopilot::Mode::kHold);
  EXPECT_FALSE(field.autopilot(0).is_armed());
  EXPECT_EQ(field.drone(0).row.mode(), v1::MODE_STOP);
}

TEST(DroneTeam, OneThatIsTakenBackAboveItsLayerComesDownClearOfTheRest) {
  for (unsigned seed = 1; seed <= 4; ++seed) {
    Airfield field({.makes = kMixedMakes,
                    .settings = {"safety.separation=4", "seed=" + std::to_string(seed),
                                 "target=[{gaussian: {mean: [25, 25], sigma: 3}}]"},
                    .seed = seed});
    ASSERT_TRUE(field.launch());
    field.run(20.0 + 7 * seed);
    field.autopilot(0).switch_to(TestAutopilot::Mode::kReturn);
    ASSERT_TRUE(field.run_until([&] { return field.autopilot(0).height_m() > 27; }));
    field.send("resume", {0});
    field.least_distance_m = HUGE_VAL;
    field.run(60);
    EXPECT_NEAR(field.autopilot(0).height_m(), 10, 0.5);
    EXPECT_GT(field.least_distance_m, 4) << "seed " << seed;
  }
}

TEST(DroneTeam, OneThatLeavesLandsRatherThanCrossTheOthersLayers) {
  Airfield field({.makes = kMixedMakes});
  ASSERT_TRUE(field.launch());
  field.pilot(0).leave();
  field.run(2);
  EXPECT_EQ(field.autopilot(0).mode(), TestAutopilot::Mode::kLand);
}

TEST(DroneTeam, LosingTheTeamSendsOneHomeOnlyIfTheMissionSaysSo) {
  for (const bool says_so : {false, true}) {
    Airfield field({.makes = kMixedMakes,
                    .settings = {says_so ? "agents.0.vehicle.team_timeout=30" : "seed=1"}});
    ASSERT_TRUE(field.launch());
    field.drone(2).is_deaf_to_team = true;
    field.run(200);
    EXPECT_EQ(describe(field.status(2)),
              says_so ? "ready: landed: it had no news of its team for 30 s" : "fly");
    EXPECT_EQ(describe(field.status(0)), "fly");
  }
}

}  // namespace
}  // namespace ergoswarm
