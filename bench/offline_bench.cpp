#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>

#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/metrics/pairwise.h"
#include "ergoswarm/planner/offline/plan.h"
#include "ergoswarm/planner/simd.h"
#include "ergoswarm/planner/target.h"
#include "measure.h"

namespace ergoswarm {
namespace {

Bounds cube(int axes) { return {Eigen::VectorXd::Zero(axes), Eigen::VectorXd::Ones(axes)}; }

Points cloud(int count, int axes, std::uint64_t seed) {
  return 0.5 + 0.1 * Luck(seed).normal(count, axes).array();
}

// The same sums as one would first write them, with no care for underflow.
void plain_sums(const Points& points, const Points& sources, double width, GaussianSums& sums) {
  std::vector<double> moments(points.cols());
  const double sharpness = 0.5 / (width * width);
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    double sum = 0;
    std::ranges::fill(moments, 0);
    for (Eigen::Index j = 0; j < sources.rows(); ++j) {
      double square = 0;
      for (Eigen::Index axis = 0; axis < points.cols(); ++axis)
        square += (points(i, axis) - sources(j, axis)) * (points(i, axis) - sources(j, axis));
      const double term = std::exp(-sharpness * square);
      sum += term;
      for (Eigen::Index axis = 0; axis < points.cols(); ++axis)
        moments[axis] += term * sources(j, axis);
    }
    sums.logs[i] = std::log(sum);
    for (Eigen::Index axis = 0; axis < points.cols(); ++axis)
      sums.means(i, axis) = moments[axis] / sum;
  }
}

void pairwise_sums(benchmark::State& state) {
  constexpr int kCount = 1000;
  const Points points = cloud(kCount, static_cast<int>(state.range(0)), 1);
  GaussianSums sums;
  double own_s = 0;
  double plain_s = 0;
  for (auto _ : state) {
    own_s += cpu_seconds(
        [&] { sums = gaussian_sums(points, points, Eigen::VectorXd::Zero(kCount), 0.1, points); });
    plain_s += cpu_seconds([&] { plain_sums(points, points, 0.1, sums); });
  }
  const double pairs = 1.0 * kCount * kCount * static_cast<double>(state.iterations());
  state.counters = {{"ns_a_pair", 1e9 * own_s / pairs},
                    {"plain_ns_a_pair", 1e9 * plain_s / pairs},
                    {"times_as_fast", plain_s / own_s}};
  state.SetLabel(simd_target());
}
BENCHMARK(pairwise_sums)->Arg(2)->Arg(3)->Arg(6)->Unit(benchmark::kMillisecond);

// The baseline is the same in two dimensions.
void offline_kernel_by_dimension(benchmark::State& state) {
  const auto seconds_an_iteration = [](int axes) {
    const PlanProblem problem{
        .target = Distribution::from_samples(cube(axes), cloud(1000, axes, 2)),
        .vehicles = {{.limits = {1}, .start = Eigen::VectorXd::Constant(axes, 0.4)}},
        .duration = 20};
    PlanSummary plan;
    const double seconds = cpu_seconds([&] {
      plan = plan_trajectories(
          problem, {.metric = "kernel", .metric_options = {.bandwidth = 0.05}, .steps = 200});
    });
    return seconds / plan.iterations;
  };
  double own_s = 0;
  double flat_s = 0;
  for (auto _ : state) {
    own_s += seconds_an_iteration(static_cast<int>(state.range(0)));
    flat_s += seconds_an_iteration(2);
  }
  state.counters = {{"us_an_iteration", 1e6 * own_s / static_cast<double>(state.iterations())},
                    {"times_two_dimensions", own_s / flat_s}};
}
BENCHMARK(offline_kernel_by_dimension)
    ->Arg(2)
    ->Arg(4)
    ->Arg(6)
    ->Arg(12)
    ->Iterations(5)
    ->Unit(benchmark::kMillisecond);

// Three peaks on the unit square, for 10 s at up to 0.8 a second. Figures are medians over the
// seeds, and the baseline is the default method.
void offline_method(benchmark::State& state, const std::string& metric,
                    const std::string& optimiser) {
  constexpr int kCells = 128;
  std::vector<double> values;
  for (int cell = 0; cell < kCells * kCells; ++cell) {
    const Spot spot = (Spot(cell % kCells, int{cell / kCells}).array() + 0.5) / kCells;
    const auto peak = [&](const Spot& mean, double sigma) {
      return std::exp(-(spot - mean).squaredNorm() / (2 * sigma * sigma)) / (sigma * sigma);
    };
    values.push_back(0.5 * peak({0.3, 0.35}, 0.1) + 0.2 * peak({0.7, 0.25}, 0.06) +
                     0.3 * peak({0.6, 0.75}, 0.08));
  }
  const PlanProblem problem{
      .target = Distribution::from_grid(cube(2), std::array{kCells, kCells}, values),
      .vehicles = {{.limits = {0.8}, .start = Spot(0.5, 0.5)}},
      .duration = 10};
  const ErgodicMetric::Options exact{
      .coefficients =
          grid_layer(Basis({2, {0, 0, 0}, {1, 1, 0}}, {10, 10}), {kCells, kCells, 1}, values)};
  std::vector<double> errors, times_ms, baselines_ms;
  std::uint64_t seed = 0;
  for (auto _ : state) {
    PlanSummary plan;
    baselines_ms.push_back(1e3 * cpu_seconds([&] {
                             plan = plan_trajectories(problem,
                                                      {.metric_options = exact, .seed = ++seed});
                           }));
    times_ms.push_back(
        1e3 * cpu_seconds([&] {
          plan = plan_trajectories(
              problem,
              {.metric = metric, .metric_options = exact, .optimiser = optimiser, .seed = seed});
        }));
    Points gradient;
    errors.push_back(
        plan.has_converged()
            ? make_metric("fourier", problem.target, exact)->evaluate(plan.paths[0], gradient)
            : HUGE_VAL);
  }
  const auto median = [](std::vector<double>& numbers) {
    std::ranges::sort(numbers);
    return numbers[numbers.size() / 2];
  };
  state.counters = {{"metric", median(errors)},
                    {"solve_ms", median(times_ms)},
                    {"baseline_ms", median(baselines_ms)}};
}

[[maybe_unused]] const bool kAreMethodsRegistered = [] {
  for (const MetricKind& kind : metric_kinds()) {
    for (const std::string_view optimiser : optimiser_names()) {
      if (optimiser == "smc" && kind.name != "kernel") continue;
      const std::string name =
          "offline_method/" + std::string(kind.name) + '/' + std::string(optimiser);
      benchmark::RegisterBenchmark(name.c_str(), offline_method, std::string(kind.name),
                                   std::string(optimiser))
          ->Iterations(9)
          ->Unit(benchmark::kMillisecond);
    }
  }
  return true;
}();

}  // namespace
}  // namespace ergoswarm
