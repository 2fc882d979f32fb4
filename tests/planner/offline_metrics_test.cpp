#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/metrics/pairwise.h"
#include "ergoswarm/planner/offline/solver/search.h"
#include "ergoswarm/planner/simd.h"
#include "ergoswarm/tests/planner/offline_problems.h"

namespace ergoswarm {
namespace {

Points strewn(int count, int axes, std::uint64_t seed) {
  return 0.5 + 0.15 * Luck(seed).normal(count, axes).array();
}

// Along random directions, which tries every entry at once.
void expect_slope_of(const std::function<double(const Eigen::VectorXd&)>& value,
                     const Eigen::VectorXd& x, const Eigen::VectorXd& slope, double step,
                     double tolerance) {
  Luck luck(9);
  for (int trial = 0; trial < 4; ++trial) {
    const Eigen::VectorXd way = luck.normal(x.size(), 1).normalized();
    EXPECT_NEAR((value(x + step * way) - value(x - step * way)) / (2 * step), slope.dot(way),
                tolerance * slope.norm());
  }
}

TEST(GaussianSums, MatchAPlainLoopWithEveryInstructionSetEvenFarAway) {
  Points points = strewn(19, 5, 1);
  points.row(3).array() += 40;
  const Points sources = strewn(7, 5, 2);
  const Eigen::VectorXd log_weights = strewn(7, 1, 3);
  const std::string best = simd_target();
  hwy::DisableTargets(0);
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (std::string_view(hwy::TargetName(target)).starts_with("SVE")) continue;
    pin_simd_target(hwy::TargetName(target));
    const GaussianSums sums = gaussian_sums(points, sources, log_weights, 0.1, sources);
    for (int i = 0; i < points.rows(); ++i) {
      const Eigen::ArrayXd logs =
          log_weights - 50 * (sources.rowwise() - points.row(i)).rowwise().squaredNorm();
      const Eigen::VectorXd terms = (logs - logs.maxCoeff()).exp();
      EXPECT_NEAR(sums.logs[i], logs.maxCoeff() + std::log(terms.sum()), 1e-9) << simd_target();
      EXPECT_LT((sums.means.row(i) - terms.transpose() * sources / terms.sum()).norm(), 1e-9)
          << simd_target();
    }
  }
  pin_simd_target(best);
}

TEST(Distribution, IsTheSameFromADensityAGridSamplesOrAScore) {
  const Distribution& exact = two_peaks_on_a_square();
  std::vector<double> values;
  Eigen::VectorXd score;
  for (int row = 0; row < 40; ++row) {
    for (int column = 0; column < 30; ++column)
      values.push_back(
          std::exp(log_two_peaks(Eigen::Vector2d((column + 0.5) / 30, (row + 0.5) / 40), score)));
  }
  Points draws = 0.1 * Luck(1).normal(4000, 2).array() + 0.3;
  draws.topRows(1000).array() += 0.4;
  const auto score_at = [&](const Eigen::VectorXd& x) { return log_two_peaks(x, score), score; };
  const Points peak = Eigen::RowVector2d(0.3, 0.3);
  for (const Distribution& target :
       {exact, Distribution::from_grid(unit_cube(2), std::array{30, 40}, values),
        Distribution::from_samples(unit_cube(2), draws),
        Distribution::from_score(unit_cube(2), score_at)}) {
    Points gradients;
    EXPECT_LE(target.samples().rows(), Distribution::kMostSamples);
    EXPECT_NEAR(target.weights().dot(target.samples().col(1)), 0.4, 0.01);
    EXPECT_NEAR(std::exp(target.log_density(peak, gradients)[0]), 0.75 / (2 * M_PI * 0.01), 3);
  }
  Points gradients;
  EXPECT_NEAR(std::exp(exact.log_density(peak, gradients)[0]), 0.75 / (2 * M_PI * 0.01), 0.2);
}

TEST(Distribution, RefusesWhatIsNone) {
  const auto from = [](const Points& points, const Eigen::VectorXd& weights = {}) {
    std::ignore = Distribution::from_samples(unit_cube(2), points, weights);
  };
  EXPECT_NO_THROW(from(Points::Constant(3, 2, 0.5)));
  EXPECT_THROW(from(Points::Constant(3, 2, 2)), std::invalid_argument);
  EXPECT_THROW(from(Points::Constant(3, 3, 0.5)), std::invalid_argument);
  EXPECT_THROW(from(Points::Constant(1, 2, NAN)), std::invalid_argument);
  EXPECT_THROW(from(Points::Constant(2, 2, 0.5), Eigen::Vector2d(1, -1)), std::invalid_argument);
  EXPECT_THROW(
      std::ignore = Distribution::from_grid(unit_cube(2), std::array{2, 2}, std::array{1.0}),
      std::invalid_argument);
}

TEST(ErgodicMetrics, HaveGradientsThatMatchFiniteDifferences) {
  for (const int axes : {1, 2, 3, 6}) {
    const Distribution sampled = Distribution::from_samples(unit_cube(axes), strewn(90, axes, 4));
    for (const Distribution* target : {&sampled, axes == 2 ? &two_peaks_on_a_square() : &sampled}) {
      for (const MetricKind& kind : metric_kinds()) {
        if (kind.name == "fourier" && axes > 3) continue;
        SCOPED_TRACE(std::string(kind.name) + " in " + std::to_string(axes));
        const auto metric =
            make_metric(kind.name, *target, {.modes = {5, 6, 4}, .bandwidth = 0.12});
        const Points points = strewn(23, axes, 5);
        Points gradient, unused;
        std::ignore = metric->evaluate(points, gradient);
        expect_slope_of(
            [&](const Eigen::VectorXd& x) {
              return metric->evaluate(x.reshaped(23, axes), unused);
            },
            points.reshaped(), gradient.reshaped(), 1e-4, kind.name == "sinkhorn" ? 2e-4 : 1e-5);
      }
    }
  }
}

TEST(ErgodicMetrics, SteinsFlowIsTheVariationalDirection) {
  constexpr double kWidth = 0.1;
  const Points points = strewn(9, 2, 6);
  Points field;
  std::ignore =
      make_metric("stein", two_peaks_on_a_square(), {.bandwidth = kWidth})->flow(points, field);
  for (int i = 0; i < points.rows(); ++i) {
    Eigen::VectorXd direction = Eigen::Vector2d::Zero(), score;
    double kernels = 0;
    for (int j = 0; j < points.rows(); ++j) {
      const Eigen::VectorXd apart = points.row(i) - points.row(j);
      const double kernel = std::exp(-apart.squaredNorm() / (2 * kWidth * kWidth));
      log_two_peaks(points.row(j), score);
      direction += kernel * (score + apart / (kWidth * kWidth));
      kernels += kernel;
    }
    EXPECT_LT((9 * field.row(i).transpose() + direction / kernels).norm(), 1e-8);
  }
}

// The values are those of POT 0.8.2's log-domain solver, for the same points, with the entropy of
// its plans added.
TEST(ErgodicMetrics, SinkhornMatchesAnIndependentSolver) {
  Points points(12, 2), samples(20, 2);
  for (int i = 0; i < 12; ++i)
    points.row(i) << 0.5 + 0.4 * std::sin(i), 0.5 + 0.3 * std::cos(2 * i);
  for (int j = 0; j < 20; ++j) samples.row(j) << 0.05 * j, 0.5 + 0.45 * std::sin(3 * j);
  const Distribution target =
      Distribution::from_samples(unit_cube(2), samples, Eigen::VectorXd::LinSpaced(20, 1, 20));
  for (const auto& [epsilon, expected] :
       {std::pair(0.1, 0.0538683998), std::pair(0.01, 0.0642128381),
        std::pair(0.001, 0.0677521585)}) {
    Points gradient;
    EXPECT_NEAR(make_metric("sinkhorn", target, {.bandwidth = std::sqrt(epsilon / 2)})
                    ->evaluate(points, gradient),
                expected, 1e-8);
  }
}

// Through the regulator, the dynamics and every kind of limit, most of which are being broken.
TEST(TeamCost, HasAGradientThatMatchesFiniteDifferences) {
  PlanProblem problem{.target = two_peaks_on_a_square(),
                      .duration = 4,
                      .free_ground = walled_square(),
                      .clearance = 0.05};
  for (const DynamicsModel& model : dynamics_models())
    problem.vehicles.push_back(
        vehicle_at(0.1 + 0.07 * problem.vehicles.size(), 0.3, std::string(model.name)));
  problem.vehicles.push_back(problem.vehicles[1]);
  problem.vehicles.back().limits.max_accel = {1, 3};
  for (int i = 1; i < 5; ++i) {
    problem.vehicles[i].goal = Eigen::Vector2d(0.8, 0.2 * i);
    problem.separations.push_back({0, i, 0.2});
  }
  for (const bool saves_energy : {false, true}) {
    const PlanOptions options{.bound = 1e-3, .steps = 25};
    const ergoswarm::Setup setup(problem, options);
    const OptimiserKind none{};
    Search search(setup, none);
    TeamCost cost = search.begin(problem.duration).cost;
    if (saves_energy) cost.save_energy();
    cost.constraints().tighten(true, false);
    cost.settle();
    const Eigen::VectorXd change = 0.05 * Luck(1).normal(cost.variables(), 1);
    Eigen::VectorXd slope(change.size());
    std::ignore = cost.value(change);
    cost.gradient(change, slope);
    expect_slope_of([&](const Eigen::VectorXd& x) { return cost.value(x); }, change, slope, 1e-6,
                    1e-6);
  }
}

}  // namespace
}  // namespace ergoswarm
