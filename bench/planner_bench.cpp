#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include <benchmark/benchmark.h>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/planner/safety/safety_filter.h"
#include "ergoswarm/planner/simd.h"
#include "ergoswarm/planner/space/roadmap.h"
#include "ergoswarm/planner/target.h"
#include "measure.h"

namespace ergoswarm {
namespace {

constexpr int kModes = 10;
constexpr double kWidth = 200;
constexpr double kSpeed = 10;

// Sixteen round obstacles, of 32 sides each.
FreeSpace among_pillars() {
  std::vector<Ring> rings{{{0, 0}, {kWidth, 0}, {kWidth, kWidth}, {0, kWidth}}};
  for (const double x : {10, 70, 130, 190}) {
    for (const double y : {10, 70, 130, 190}) {
      Ring& ring = rings.emplace_back();
      for (int corner = 0; corner < 32; ++corner) {
        const double angle = -corner * std::numbers::pi / 16;
        ring.emplace_back(x + 6 * std::cos(angle), y + 6 * std::sin(angle));
      }
    }
  }
  return FreeSpace({2, {0, 0, 0}, {kWidth, kWidth, 0}}, rings);
}

// A vehicle over three peaks.
struct Flight {
  Basis basis{{2, {0, 0, 0}, {kWidth, kWidth, 0}}, {kModes, kModes}};
  Coefficients target =
      normalised(0.5 * peak(60, 70, 20) + 0.2 * peak(140, 50, 12) + 0.3 * peak(120, 150, 16));
  std::unique_ptr<Dynamics> dynamics;
  State state{{30, 170, 0}};
  std::optional<Roadmap> roadmap;

  explicit Flight(std::string_view model = "single_integrator")
      : dynamics(make_dynamics(model, {kSpeed, {5}, 1})) {}

  [[nodiscard]] Coefficients peak(double x, double y, double sigma) const {
    return gaussian_layer(basis, {x, y, 0}, sigma * sigma * Eigen::Matrix3d::Identity());
  }

  [[nodiscard]] std::unique_ptr<Controller> controller(std::string_view method) const {
    return make_controller(method, {basis, target, *dynamics, roadmap ? &*roadmap : nullptr},
                           {.time_step = kTimeStep});
  }
};

// SMC as it is usually written, with the sines and cosines of each mode worked out in one loop.
Point plain_smc_step(const Flight& flight, Coefficients& surplus) {
  // A copy lets the compiler get each sine with its cosine, which halves the time.
  const Point at = flight.state.position;
  Point pull = Point::Zero();
  for (int ky = 0, k = 0; ky < kModes; ++ky) {
    for (int kx = 0; kx < kModes; ++kx, ++k) {
      const double wx = kx * std::numbers::pi / kWidth;
      const double wy = ky * std::numbers::pi / kWidth;
      const double norm = (kx > 0 ? std::numbers::sqrt2 : 1) * (ky > 0 ? std::numbers::sqrt2 : 1);
      const double cos_x = std::cos(wx * at.x());
      const double cos_y = std::cos(wy * at.y());
      surplus[k] += kTimeStep * (norm * cos_x * cos_y - flight.target[k]);
      const double weight = flight.basis.weights()[k] * surplus[k] * norm;
      pull.x() -= weight * wx * std::sin(wx * at.x()) * cos_y;
      pull.y() -= weight * wy * cos_x * std::sin(wy * at.y());
    }
  }
  return -kSpeed * pull.normalized();
}

template <typename Steer>
double seconds_per_step(Flight& flight, int steps, Steer steer) {
  const double seconds = cpu_seconds([&] {
    for (int step = 0; step < steps; ++step) flight.state.position += kTimeStep * steer();
    benchmark::DoNotOptimize(flight.state);
  });
  return seconds / steps;
}

double seconds_per_plain_step() {
  Flight flight;
  Coefficients surplus = Coefficients::Zero(flight.basis.size());
  return seconds_per_step(flight, 2'000, [&] { return plain_smc_step(flight, surplus); });
}

// Each step starts where the last one ended, as in flight. The plain loop and the planner take
// turns, and each one's best turn is compared, as other work on the machine can only slow them.
void smc_step(benchmark::State& run) {
  constexpr int kSteps = 50'000;
  Flight flight;
  const auto controller = flight.controller("smc");
  const auto steer = [&] { return controller->steer(flight.state); };
  double best = INFINITY;
  double best_plain = INFINITY;
  while (run.KeepRunningBatch(kSteps)) {
    best = std::min(best, seconds_per_step(flight, kSteps, steer));
    run.PauseTiming();
    best_plain = std::min(best_plain, seconds_per_plain_step());
    run.ResumeTiming();
  }
  run.counters["best_step_s"] = best;
  run.counters["plain_step_s"] = best_plain;
  run.counters["times_faster"] = best_plain / best;
  run.SetLabel(simd_target());
}
BENCHMARK(smc_step);

// A replan each second of a 200 s mission, flown over and over. The time includes that second's ten
// steps of flight.
void horizon_replan(benchmark::State& run, std::string_view model, bool has_obstacles = false) {
  constexpr int kReplans = 200;
  double metric = 0;
  Flight flight(model);
  if (has_obstacles) flight.roadmap.emplace(among_pillars(), 0);
  Basis::Waves waves(flight.basis);
  while (run.KeepRunningBatch(kReplans)) {
    const auto controller = flight.controller("horizon");
    Coefficients integral = Coefficients::Zero(flight.basis.size());
    for (int replan = 0; replan < kReplans; ++replan) {
      const Coefficients surplus = integral - integral[0] * flight.target;
      controller->replan(flight.state, surplus.replicate(1, std::ssize(controller->checkpoints())));
      for (int step = 0; step < 10; ++step) {
        flight.basis.sample(flight.state.position, waves);
        flight.basis.deposit(waves, kTimeStep, integral);
        flight.state =
            flight.dynamics->step(flight.state, controller->steer(flight.state), kTimeStep);
      }
    }
    metric = fourier_metric(flight.basis, integral / integral[0], flight.target);
  }
  run.counters["metric"] = metric;
  run.counters["plain_step_s"] = seconds_per_plain_step();
}
BENCHMARK_CAPTURE(horizon_replan, single_integrator, "single_integrator")
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(horizon_replan, double_integrator, "double_integrator")
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(horizon_replan, dubins, "dubins")->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(horizon_replan, among_obstacles, "single_integrator", true)
    ->Unit(benchmark::kMicrosecond);

// A vehicle that makes straight for one corner after another, past the obstacles and eight parked
// neighbours.
void safety_filter_step(benchmark::State& run) {
  const FreeSpace space = among_pillars();
  Flight flight("double_integrator");
  SafetyFilter filter(*flight.dynamics, space, {.time_step = kTimeStep, .clearance = 1});
  std::vector<SafetyFilter::Neighbour> neighbours(
      8, {.dynamics = flight.dynamics.get(), .separation = 5});
  for (int i = 0; i < 8; ++i) neighbours[i].state.position = {100, 30.0 + 20 * i, 0};
  double steps = 0;
  double changed = 0;
  while (run.KeepRunning()) {
    const bool outward = std::fmod(++steps, 600) < 300;
    const Point way = (outward ? Point(170, 30, 0) : Point(30, 170, 0)) - flight.state.position;
    const auto verdict = filter.filter(flight.state, way, neighbours);
    changed += verdict.action == SafetyFilter::Action::kPassed ? 0 : 1;
    flight.state = flight.dynamics->step(flight.state, verdict.command, kTimeStep);
  }
  run.counters["share_changed"] = changed / steps;
  run.counters["plain_step_s"] = seconds_per_plain_step();
}
BENCHMARK(safety_filter_step);

}  // namespace
}  // namespace ergoswarm
