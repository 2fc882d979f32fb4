#include "ergoswarm/report/scoring/safety/safety_audit.h"

#include <algorithm>
#include <random>

#include <gmock/gmock.h>

#include "ergoswarm/tests/report/made_up_run.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;

class Audit : public testing::Test {
 protected:
  Audit() {
    mission.set_time_step_s(1);
    mission.mutable_safety()->set_separation_m(5);
  }

  SafetyFindings audit(const std::vector<v1::Telemetry>& rows, double lateness_s = 0) {
    SafetyAudit audit(mission, {.lateness_s = lateness_s});
    for (const v1::Telemetry& row : rows) audit.add(row);
    return audit.finish();
  }

  v1::Mission mission = mission_in({100, 100}, {"a", "b", "c"});
  // Ten metres and more apart at the rows, and three as they pass.
  const std::vector<v1::Telemetry> passing = {row_of(0, 0, {40, 50}), row_of(1, 0, {50, 53}),
                                              row_of(0, 1, {60, 50}), row_of(1, 1, {30, 53})};
};

TEST_F(Audit, FindsANearMissBetweenRows) {
  const Margin separation = audit(passing).separation;
  EXPECT_DOUBLE_EQ(separation.least.value().distance_m, 3);
  EXPECT_DOUBLE_EQ(separation.least->time_s, 0.25);
  EXPECT_THAT(separation.least->agents, ElementsAre(0, 1));
  EXPECT_EQ(separation.violations, 1);
}

TEST_F(Audit, CountsAltitudeLayersAndAllowsTheLimitItself) {
  mission.mutable_agents(0)->set_altitude_m(30);
  mission.mutable_agents(1)->set_altitude_m(34 - 1e-10);
  const Margin separation = audit(passing).separation;
  EXPECT_NEAR(separation.least_m().value(), 5, 1e-9);
  EXPECT_EQ(separation.violations, 0);
  mission.mutable_agents(1)->set_altitude_m(34 - 1e-7);
  EXPECT_EQ(audit(passing).separation.violations, 1);
}

TEST_F(Audit, GoesByMeasuredHeightsAndLeavesOutParkedVehicles) {
  mission.mutable_agents(1)->set_altitude_m(30);
  std::vector<v1::Telemetry> rows = passing;
  for (v1::Telemetry& row : rows) row.set_height_m(0);
  EXPECT_DOUBLE_EQ(audit(rows).separation.least_m().value(), 3);
  for (v1::Telemetry& row : rows) row.set_mode(v1::MODE_GROUND);
  EXPECT_EQ(audit(rows).separation.violations, 0);
}

TEST_F(Audit, ComparesOnlyAgentsThatAreAliveTogether) {
  std::vector rows = {row_of(0, 0, {50, 50}), row_of(0, 1, {50, 50}), row_of(1, 2, {50, 50}),
                      row_of(1, 3, {50, 50})};
  EXPECT_EQ(audit(rows).separation.least_m(), std::nullopt);
  rows.push_back(row_of(2, 3, {50, 57}));
  EXPECT_EQ(audit(rows).separation.least_m(), 7);
}

TEST_F(Audit, SeesAThinWallCrossedBetweenRowsEvenWithNoClearanceAsked) {
  keep_out(mission, 50, 20, 50.2, 80);
  const Margin clearance = audit({row_of(2, 0, {45, 50}), row_of(2, 1, {52, 50})}).clearance;
  EXPECT_NEAR(clearance.least_m().value(), -0.1, 1e-12);
  EXPECT_THAT(clearance.least->agents, ElementsAre(2));
  EXPECT_EQ(clearance.violations, 1);

  const Margin sliding = audit({row_of(0, 0, {50, 10}), row_of(0, 1, {50, 90})}).clearance;
  EXPECT_EQ(sliding.least_m(), 0);
  EXPECT_EQ(sliding.violations, 0);
}

TEST_F(Audit, MeasuresACornerThatIsPassedAndARowOutsideTheBox) {
  keep_out(mission, 40, 40, 60, 60);
  mission.mutable_safety()->set_clearance_m(2);
  const Margin corner = audit({row_of(0, 0, {33, 45}), row_of(0, 1, {45, 33})}).clearance;
  EXPECT_NEAR(corner.least_m().value(), std::sqrt(2), 1e-12);
  EXPECT_EQ(corner.violations, 1);

  const Margin outside = audit({row_of(0, 3, {5, 50}), row_of(0, 4, {-0.5, 50})}).clearance;
  EXPECT_EQ(outside.least_m(), -0.5);
  EXPECT_EQ(outside.least.value().time_s, 4);
}

TEST_F(Audit, DrawsNoLegAcrossARestartOrALongSilence) {
  keep_out(mission, 40, 40, 60, 60);
  EXPECT_EQ(audit({row_of(0, 0, {30, 50}), row_of(0, 1, {70, 50}, 2)}).clearance.least_m(), 10);
  EXPECT_EQ(audit({row_of(0, 0, {30, 50}), row_of(0, 6, {70, 50})}).clearance.least_m(), 10);
  EXPECT_LT(audit({row_of(0, 0, {30, 50}), row_of(0, 5, {70, 50})}).clearance.least_m(), -5);
}

TEST_F(Audit, ExemptsTheLegsOnBothSidesOfARecoveringRowAndNoOthers) {
  const SafetyFindings findings =
      audit({row_of(0, 0, {50, 50}), row_of(1, 0, {51, 50}), row_of(0, 1, {50, 50}),
             recovering(row_of(1, 1, {52, 50})), row_of(0, 2, {50, 50}), row_of(1, 2, {54, 50}),
             row_of(0, 3, {50, 50}), row_of(1, 3, {58, 50})});
  EXPECT_EQ(findings.separation.least_m(), 1);
  EXPECT_EQ(findings.separation.least_not_exempt.value().distance_m, 4);
  EXPECT_EQ(findings.separation.least_not_exempt->time_s, 2);
  EXPECT_EQ(findings.separation.violations, 1);
  EXPECT_THAT(findings.recovering_s, ElementsAre(0, 2, 0));
  EXPECT_THAT(findings.recoveries, ElementsAre(testing::FieldsAre(1, 0, 2)));
  EXPECT_THAT(findings.separation_history.value, ElementsAre(1, 2, 4));
}

TEST_F(Audit, BlamesLandedAgentsOnlyForWhereTheyHaveFlown) {
  std::vector rows{row_of(0, 0, {50, 50}), row_of(1, 0, {50, 50}), row_of(0, 1, {50, 50}),
                   row_of(1, 1, {50, 50})};
  for (v1::Telemetry& row : rows) row.set_mode(v1::MODE_LANDED);
  EXPECT_EQ(audit(rows).separation.violations, 0);
  rows[0].set_mode(v1::MODE_INBOUND);
  EXPECT_EQ(audit(rows).separation.violations, 1);
}

TEST_F(Audit, CountsEveryRecoveryAndListsTheFirst) {
  std::vector<v1::Telemetry> rows;
  for (int step = 0; step < 450; ++step) {
    rows.push_back(row_of(0, step, {50, 50}));
    if (step % 3 == 1) rows.back().set_mode(v1::MODE_RECOVER);
  }
  const SafetyFindings findings = audit(rows);
  EXPECT_EQ(findings.recovery_count, 150);
  EXPECT_EQ(findings.recovering_s[0], 300);
  ASSERT_EQ(findings.recoveries.size(), 100);
  EXPECT_THAT(findings.recoveries.back(), testing::FieldsAre(0, 297, 299));
}

TEST_F(Audit, AgreesWithEveryPairComparedHoweverRowsInterleave) {
  constexpr int kAgents = 40;
  constexpr int kSteps = 300;
  mission = mission_in({300, 300, 30}, std::vector<std::string>(kAgents, "a"));
  mission.set_time_step_s(1);
  mission.mutable_safety()->set_separation_m(5);
  std::mt19937 random(7);
  std::uniform_real_distribution<double> share(0, 1);
  const auto somewhere = [&] { return Point{share(random), share(random), share(random) / 10}; };

  std::vector<v1::Telemetry> rows;
  for (int index = 0; index < kAgents * kSteps; ++index) {
    const Point at = index < kAgents ? Point(200 * somewhere())
                                     : to_point(rows[index - kAgents].position()) +
                                           8 * (somewhere() - somewhere());
    const int step = index / kAgents;
    rows.push_back(row_of(index % kAgents, step, {at.x(), at.y(), at.z()}));
    if (share(random) < 0.2) rows.back().set_mode(v1::MODE_RECOVER);
  }

  double least_m = HUGE_VAL;
  double least_not_exempt_m = HUGE_VAL;
  std::uint64_t violations = 0;
  for (int a = kAgents; a < kAgents * kSteps; ++a) {
    for (int b = a + 1; b % kAgents != 0; ++b) {
      const auto apart = [&](int back) {
        return Point(to_point(rows[a - back].position()) - to_point(rows[b - back].position()));
      };
      const Point change = apart(0) - apart(kAgents);
      const double when = std::clamp(-apart(kAgents).dot(change) / change.dot(change), 0.0, 1.0);
      const double distance_m = (apart(kAgents) + when * change).norm();
      least_m = std::min(least_m, distance_m);
      const auto recovers = [&](int row) { return rows[row].mode() == v1::MODE_RECOVER; };
      if (std::ranges::any_of(std::array{a, b, a - kAgents, b - kAgents}, recovers)) continue;
      least_not_exempt_m = std::min(least_not_exempt_m, distance_m);
      if (distance_m < 5) ++violations;
    }
  }
  ASSERT_GT(violations, 20);

  for (const double delay_s : {0.0, 1.0}) {
    std::ranges::stable_sort(
        rows, {}, [&](const v1::Telemetry& row) { return row.time_s() + delay_s * row.agent(); });
    const Margin separation = audit(rows, delay_s * kAgents).separation;
    EXPECT_NEAR(separation.least_m().value(), least_m, 1e-12);
    EXPECT_NEAR(separation.least_not_exempt.value().distance_m, least_not_exempt_m, 1e-12);
    EXPECT_EQ(separation.violations, violations);
  }
}

}  // namespace
}  // namespace ergoswarm
