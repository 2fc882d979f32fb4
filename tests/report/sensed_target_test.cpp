#include "ergoswarm/report/scoring/sensed_target.h"

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "ergoswarm/tests/report/made_up_run.h"

namespace ergoswarm {
namespace {

using std::numbers::pi;

// Only the first agent has the sensor.
History sensed_over_time(v1::Mission mission, double radius_m,
                         const std::vector<v1::Telemetry>& rows) {
  mission.set_time_step_s(1);
  mission.mutable_agents(0)->mutable_sensor()->set_radius_m(radius_m);
  SensedTarget sensed(mission, 2);
  for (const v1::Telemetry& row : rows) sensed.add(row);
  return sensed.history();
}

double sensed_share(const v1::Mission& mission, double radius_m,
                    const std::vector<v1::Telemetry>& rows) {
  return sensed_over_time(mission, radius_m, rows).value.back();
}

TEST(SensedTarget, IsTheSwathOfALegCountedOnceAndOnlyForAgentsWithASensor) {
  const History history = sensed_over_time(mission_in({100, 100}), 5,
                                           {row_of(0, 0, {20, 20}), row_of(1, 0, {80, 20}),
                                            row_of(0, 1, {50, 60}), row_of(0, 2, {20, 20})});
  EXPECT_NEAR(history.value.front(), 25 * pi / 1e4, 5e-5);
  EXPECT_NEAR(history.value.back(), (25 * pi + 10 * 50) / 1e4, 5e-5);
  EXPECT_EQ(history.value[99], history.value.back());
  EXPECT_EQ(history.time_s[99], 1);
}

TEST(SensedTarget, LeavesOutLegsSpentRecovering) {
  const double share = sensed_share(
      mission_in({100, 100}), 5,
      {row_of(0, 0, {20, 20}), recovering(row_of(0, 1, {50, 60})), row_of(0, 2, {80, 20})});
  EXPECT_NEAR(share, 2 * 25 * pi / 1e4, 1e-4);
}

TEST(SensedTarget, LeavesOutTheTripToAStation) {
  for (const v1::Mode mode :
       {v1::MODE_INBOUND, v1::MODE_WAIT, v1::MODE_CHARGE, v1::MODE_OUTBOUND, v1::MODE_LANDED}) {
    v1::Telemetry away = row_of(0, 1, {50, 60});
    away.set_mode(mode);
    const double share = sensed_share(mission_in({100, 100}), 5,
                                      {row_of(0, 0, {20, 20}), away, row_of(0, 2, {80, 20})});
    EXPECT_NEAR(share, 2 * 25 * pi / 1e4, 1e-4) << v1::Mode_Name(mode);
  }
}

TEST(SensedTarget, IsWeighedByTheTargetInTheFreeSpace) {
  v1::Mission peaked = mission_in({100, 100});
  v1::TargetLayer::Gaussian& peak = *peaked.mutable_target(0)->mutable_gaussian();
  for (const double at : {40, 60}) peak.add_mean(at);
  for (const double entry : {25, 0, 0, 25}) peak.add_covariance(entry);
  EXPECT_NEAR(sensed_share(peaked, 5, {row_of(0, 0, {40, 60})}), 1 - std::exp(-0.5), 2e-3);

  v1::Mission walled = mission_in({100, 100});
  keep_out(walled, 10, 10, 90, 90);
  EXPECT_NEAR(sensed_share(walled, 20, {row_of(0, 0, {0, 0}), row_of(0, 1, {0, 100})}),
              (1000 + 2 * 97.8) / 3600, 3e-3);
  EXPECT_EQ(sensed_share(walled, 200, {row_of(0, 0, {5, 5})}), 1);
}

TEST(SensedTarget, ResolvesASensorThatIsNarrowerThanACellFarFromTheOrigin) {
  v1::Mission mission = mission_in({20'000, 5'020'000});
  mission.mutable_area()->set_lower(1, 5e6);
  const double share =
      sensed_share(mission, 15, {row_of(0, 0, {0, 5'010'000}), row_of(0, 1, {20'000, 5'010'000})});
  EXPECT_NEAR(share, 30 / 20e3, 1e-4);
}

TEST(SensedTarget, IsAnIntervalOnALineAndACapsuleInAVolume) {
  EXPECT_NEAR(sensed_share(mission_in({100}), 5, {row_of(0, 0, {2}), row_of(0, 1, {30})}), 0.35,
              1e-3);
  EXPECT_NEAR(sensed_share(mission_in({100, 100, 100}), 10,
                           {row_of(0, 0, {30, 30, 30}), row_of(0, 1, {50, 70, 70})}),
              (4000 * pi / 3 + 100 * pi * 60) / 1e6, 2e-4);
}

}  // namespace
}  // namespace ergoswarm
