#include <gmock/gmock.h>

#include "ergoswarm/planner/space/free_space.h"
#include "ergoswarm/tests/planner/offline_problems.h"

namespace ergoswarm {
namespace {

using Aim = PlanOptions::Aim;
using testing::HasSubstr;

PlanProblem alone(const std::string& dynamics = "single_integrator") {
  return {.target = two_peaks_on_a_square(),
          .vehicles = {vehicle_at(0.2, 0.5, dynamics)},
          .duration = 10};
}

double fourier_metric_of(const Points& path) {
  Points gradient;
  return make_metric("fourier", two_peaks_on_a_square(), {})->evaluate(path, gradient);
}

Points differences(const Points& rows, double step_s) {
  return (rows.bottomRows(rows.rows() - 1) - rows.topRows(rows.rows() - 1)) / step_s;
}

// From the positions alone.
void expect_flyable(const PlanProblem::Vehicle& vehicle, const Points& path, double duration_s) {
  const double step_s = duration_s / static_cast<double>(path.rows() - 1);
  const Points velocities = differences(path, step_s);
  const Eigen::VectorXd speeds = velocities.rowwise().norm();
  EXPECT_EQ(path.row(0).transpose(), vehicle.start);
  EXPECT_GE(path.minCoeff(), 0);
  EXPECT_LE(path.maxCoeff(), 1);
  EXPECT_LE(speeds.maxCoeff(), vehicle.limits.max_speed + 1e-9);
  if (vehicle.dynamics == "double_integrator") {
    EXPECT_LE(differences(velocities, step_s).rowwise().norm().maxCoeff(),
              vehicle.limits.max_accel[0] + 1e-9);
  }
  if (vehicle.dynamics == "dubins") {
    EXPECT_GT(speeds.minCoeff(), 0.95 * vehicle.limits.max_speed);
  }
  for (Eigen::Index k = 1;
       (vehicle.dynamics == "dubins" || vehicle.dynamics == "unicycle") && k < velocities.rows();
       ++k) {
    EXPECT_GE(velocities.row(k).dot(velocities.row(k - 1)),
              speeds[k] * speeds[k - 1] * std::cos(vehicle.limits.max_turn_rate * step_s) - 1e-9);
  }
  if (vehicle.goal) {
    EXPECT_LT((path.bottomRows<1>().transpose() - *vehicle.goal).norm(), 1e-4);
  }
}

std::string refusal_of(const PlanProblem& problem, const PlanOptions& options) try {
  return "planned by " + check_plan(problem, options);
} catch (const std::invalid_argument& error) {
  return error.what();
}

class OfflinePairings : public testing::TestWithParam<MetricKind> {};

INSTANTIATE_TEST_SUITE_P(Every, OfflinePairings, testing::ValuesIn(metric_kinds()),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(OfflinePairings, CoverWithEachOptimiserAndModel) {
  for (const char* optimiser : {"ilqr", "flow", "nlp"}) {
    for (const DynamicsModel& model : dynamics_models()) {
      SCOPED_TRACE(std::string(optimiser) + ", " + std::string(model.name));
      const PlanProblem problem = alone(std::string(model.name));
      const PlanSummary plan = plan_trajectories(
          problem, {.metric = std::string(GetParam().name), .optimiser = optimiser, .steps = 80});
      ASSERT_TRUE(plan.has_converged()) << plan.message;
      expect_flyable(problem.vehicles[0], plan.paths[0], 10);
      EXPECT_LT(plan.metric, plan.history.front().metric);
      EXPECT_LT(fourier_metric_of(plan.paths[0]), 0.02);
    }
  }
}

TEST(OfflinePlan, KernelSmcFindsBothPeaks) {
  for (const char* dynamics : {"single_integrator", "double_integrator"}) {
    PlanProblem problem = alone(dynamics);
    problem.duration = 30;
    const PlanSummary plan =
        plan_trajectories(problem, {.metric = "kernel", .optimiser = "smc", .steps = 500});
    ASSERT_TRUE(plan.has_converged()) << plan.message;
    expect_flyable(problem.vehicles[0], plan.paths[0], 30);
    // It swings between the peaks, so its metric does too. Keeping to one would give over 0.1.
    EXPECT_LT(fourier_metric_of(plan.paths[0]), 0.04);
  }
}

TEST(OfflinePlan, TheKernelMetricSharesTimeRightlyInSixDimensions) {
  const PlanProblem problem{
      .target = Distribution::from_density(unit_cube(6), log_two_peaks),
      .vehicles = {{.limits = {1.5}, .start = Eigen::VectorXd::Constant(6, 0.1)}},
      .duration = 20};
  const PlanSummary plan = plan_trajectories(problem, {.metric = "kernel", .steps = 200});
  ASSERT_TRUE(plan.has_converged()) << plan.message;
  expect_flyable(problem.vehicles[0], plan.paths[0], 20);
  const auto share_near = [&](double peak) {
    return ((plan.paths[0].array() - peak).matrix().rowwise().norm().array() < 0.4)
        .cast<double>()
        .mean();
  };
  EXPECT_NEAR(share_near(0.3), 0.75, 0.15);
  EXPECT_NEAR(share_near(0.7), 0.25, 0.15);
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("up to 3 dimensions"));
}

TEST(OfflinePlan, AMixedTeamKeepsApartGoesRoundAThinWallAndEndsAtItsGoals) {
  PlanProblem problem{.target = two_peaks_on_a_square(),
                      .duration = 10,
                      .free_ground = walled_square(),
                      .clearance = 0.01};
  for (int i = 0; const DynamicsModel& model : dynamics_models()) {
    problem.vehicles.push_back(vehicle_at(0.1, 0.15 + 0.2 * i, std::string(model.name)));
    problem.vehicles.back().goal = Eigen::Vector2d(0.8, 0.8 - 0.2 * i);
    for (int other = 0; other < i; ++other) problem.separations.push_back({other, i, 0.06});
    ++i;
  }
  const FreeSpace space({2, {0, 0, 0}, {1, 1, 0}}, problem.free_ground);
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const PlanSummary plan = plan_trajectories(problem, {.seed = seed});
    ASSERT_TRUE(plan.has_converged()) << plan.message;
    EXPECT_EQ(plan.optimiser, "nlp");
    EXPECT_LT(plan.metric, 0.025);
    const auto at = [&](int vehicle, int k) {
      return Point(plan.paths[vehicle](k, 0), plan.paths[vehicle](k, 1), 0);
    };
    for (int i = 0; i < 4; ++i) {
      expect_flyable(problem.vehicles[i], plan.paths[i], 10);
      for (int k = 1; k <= 100; ++k) {
        EXPECT_GE(space.clearance(at(i, k - 1), at(i, k)), 0.01);
        for (int other = 0; other < i; ++other)
          EXPECT_GE((at(i, k) + at(i, k - 1) - at(other, k) - at(other, k - 1)).norm() / 2, 0.06);
      }
    }
  }
}

TEST(OfflinePlan, MayStartInACornerOrAgainstAWall) {
  for (const Spot& start : {Spot(0, 0), Spot(0.49, 0.3)}) {
    PlanProblem problem = alone();
    problem.free_ground = walled_square();
    problem.vehicles[0].start = start;
    const PlanSummary plan = plan_trajectories(problem);
    ASSERT_TRUE(plan.has_converged()) << plan.message;
    EXPECT_LT(plan.metric, 0.05);
  }
}

TEST(OfflinePlan, ATighterBoundTakesLongerAndALooseOneOnlyTheWayToTheGoal) {
  PlanProblem problem = alone("double_integrator");
  problem.duration = 100;
  problem.vehicles[0].limits = {10, {1}};
  problem.vehicles[0].goal = Eigen::Vector2d(0.84, 0.5);
  double before_s = 0;
  for (const double bound : {10.0, 0.03, 0.005}) {
    const PlanSummary plan =
        plan_trajectories(problem, {.minimise = Aim::kTime, .bound = bound, .starts = 3});
    ASSERT_TRUE(plan.has_converged()) << plan.message;
    expect_flyable(problem.vehicles[0], plan.paths[0], plan.final_time);
    EXPECT_THAT(fourier_metric_of(plan.paths[0]),
                testing::AllOf(testing::Le(bound), testing::Gt(bound < 1 ? 0.9 * bound : 0)));
    EXPECT_GT(plan.final_time, 1.2 * before_s);
    if (before_s == 0) {
      EXPECT_NEAR(plan.final_time, 2 * std::sqrt(0.64), 0.02);
    }
    before_s = plan.final_time;
  }
}

TEST(OfflinePlan, ATeamAtItsSpeedLimitIsHastenedUpToItsBound) {
  PlanProblem problem{
      .target = two_peaks_on_a_square(), .duration = 1000, .separations = {{0, 1, 0.03}}};
  for (const double x : {0.85, 0.95}) {
    problem.vehicles.push_back(vehicle_at(x, 0.1, "double_integrator"));
    problem.vehicles.back().limits = {0.03, {0.006}};
    problem.vehicles.back().goal = problem.vehicles.back().start;
  }
  const PlanSummary plan =
      plan_trajectories(problem, {.minimise = Aim::kTime, .bound = 0.02, .starts = 2});
  ASSERT_TRUE(plan.has_converged()) << plan.message;
  EXPECT_GT(plan.metric, 0.015);
}

TEST(OfflinePlan, SavesEnergyUpToItsBound) {
  for (const DynamicsModel& model : dynamics_models()) {
    const PlanProblem problem = alone(std::string(model.name));
    const PlanSummary best = plan_trajectories(problem);
    const PlanSummary thrifty =
        plan_trajectories(problem, {.minimise = Aim::kEnergy, .bound = 0.02});
    ASSERT_TRUE(thrifty.has_converged()) << model.name << ": " << thrifty.message;
    EXPECT_THAT(fourier_metric_of(thrifty.paths[0]),
                testing::AllOf(testing::Le(0.02), testing::Gt(0.018)))
        << model.name;
    EXPECT_LT(thrifty.energy, 0.8 * best.energy) << model.name;
  }
}

TEST(OfflinePlan, SavingEnergyNeverLosesABoundThatCanBeMet) {
  const PlanSummary best = plan_trajectories(alone(), {.optimiser = "nlp"});
  const double bound = 1.001 * best.metric;
  const PlanSummary thrifty =
      plan_trajectories(alone(), {.minimise = Aim::kEnergy, .bound = bound});
  ASSERT_TRUE(thrifty.has_converged()) << thrifty.message;
  EXPECT_LE(thrifty.metric, bound);
}

TEST(OfflinePlan, CandidatesDifferAndTheSturdiestIsChosen) {
  const PlanSummary plan = plan_trajectories(alone(), {.candidates = 5});
  ASSERT_EQ(plan.candidates.size(), 5);
  EXPECT_EQ(plan.paths[0], plan.candidates[0].paths[0]);
  for (size_t i = 0; i < 5; ++i) {
    const PlanSummary::Candidate& candidate = plan.candidates[i];
    EXPECT_GT(candidate.disturbed_metric, candidate.metric);
    EXPECT_TRUE(candidate.disturbed_metric >= plan.candidates[0].disturbed_metric ||
                candidate.breach_share > plan.candidates[0].breach_share);
    for (size_t j = 0; j < i; ++j)
      EXPECT_GT((candidate.paths[0] - plan.candidates[j].paths[0]).rowwise().norm().mean(), 0.05);
  }
}

TEST(OfflinePlan, IsTheSameOnlyForTheSameSeed) {
  const auto path = [](std::uint64_t seed) {
    return plan_trajectories(alone(), {.seed = seed}).paths.at(0);
  };
  EXPECT_EQ(path(1), path(1));
  EXPECT_NE(path(1), path(2));
}

TEST(OfflinePlan, OneThatFailedSaysWhyAndHasNoPaths) {
  using enum PlanSummary::Outcome;
  PlanProblem cornered = alone("dubins");
  cornered.vehicles[0].start.x() = 0.99;
  const auto expect_failure = [](const PlanSummary& plan, PlanSummary::Outcome outcome,
                                 const char* reason) {
    EXPECT_EQ(plan.outcome, outcome);
    EXPECT_THAT(plan.message, HasSubstr(reason));
    EXPECT_TRUE(plan.paths.empty());
  };
  expect_failure(plan_trajectories(alone(), {.iterations = 5}), kNotConverged,
                 "did not converge in 5 iterations");
  expect_failure(plan_trajectories(alone(), {.carry_on = [](int) { return false; }}), kNotConverged,
                 "called off");
  expect_failure(plan_trajectories(cornered), kNoneFound, "vehicle 0 does not keep clear");
  expect_failure(
      plan_trajectories(alone(), {.minimise = Aim::kTime, .bound = 1e-9, .iterations = 100'000}),
      kNoneFound, "within the bound of 1e-09");
}

TEST(OfflinePlan, RefusesWhatMakesNoSenseWithTheReason) {
  EXPECT_EQ(refusal_of(alone(), {}), "planned by ilqr");
  EXPECT_THAT(refusal_of(alone(), {.metric = "kl"}), HasSubstr("expected one of fourier, kernel"));
  EXPECT_THAT(refusal_of(alone(), {.optimiser = "flow", .minimise = Aim::kTime, .bound = 1}),
              HasSubstr("use nlp"));
  EXPECT_THAT(refusal_of(alone(), {.minimise = Aim::kEnergy}), HasSubstr("give a bound"));
  EXPECT_THAT(refusal_of(alone(), {.metric = "stein", .bound = 1}),
              HasSubstr("cannot have a bound"));
  EXPECT_THAT(refusal_of(alone(), {.optimiser = "smc"}), HasSubstr("kernel metric only"));

  PlanProblem problem = alone();
  problem.vehicles[0].goal = Eigen::Vector2d(0.8, 0.5);
  EXPECT_THAT(refusal_of(problem, {.optimiser = "ilqr"}), HasSubstr("ilqr cannot keep to a goal"));
  problem.duration = 0.5;
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("needs at least 1 s"));
  problem.free_ground = {{{0, 0}, {0.4, 0}, {0.4, 1}, {0, 1}},
                         {{0.6, 0}, {1, 0}, {1, 1}, {0.6, 1}}};
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("no way to its goal"));
  problem.vehicles[0].goal = Eigen::Vector2d(0.5, 0.5);
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("the goal of vehicle 0 is outside"));
}

}  // namespace
}  // namespace ergoswarm
