#include <cmath>

#include <benchmark/benchmark.h>

#include "ergoswarm/planner/search/belief.h"
#include "measure.h"

namespace ergoswarm::search {
namespace {

// All that an agent does between two commands: mark the ground under its sensor, solve, and read
// the slope. The baseline factorises the matrix afresh, as well.
void hedac_step(benchmark::State& state) {
  const Box box{2, Point::Zero(), Point(100, 100, 0)};
  const Grid grid(box, {100, 100});
  const Mesh mesh(grid, FreeSpace(box));
  const Heat heat(mesh, 6);
  const Sensor sensor{.radius_m = 3, .detection = 0.1};
  Field worth = grid.zeros() + 1;
  Heat::Potential potential;
  Spot place(20, 30);
  const auto step = [&](const Heat& solver) {
    sweep(grid, sensor, {place, place}, 1,
          [&](const Cell& cell, float effort) { at(worth, cell) *= std::exp(-effort); });
    solver.solve(mesh.pooled(worth), potential);
    place =
        box.clamp(to_space(place + solver.slope(potential, place).stableNormalized())).head<2>();
  };
  constexpr int kSteps = 20;
  double own_s = 0;
  double afresh_s = 0;
  for (auto _ : state) {
    own_s += cpu_seconds([&] {
      for (int count = 0; count < kSteps; ++count) step(heat);
    });
    afresh_s += cpu_seconds([&] { step(Heat(mesh, 6)); });
  }
  const auto rounds = static_cast<double>(state.iterations());
  state.counters = {{"ms_a_step", 1e3 * own_s / rounds / kSteps},
                    {"afresh_ms_a_step", 1e3 * afresh_s / rounds}};
}
BENCHMARK(hedac_step)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace ergoswarm::search
