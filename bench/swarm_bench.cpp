#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>
#include <sys/resource.h>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/sim/engine/simulation.h"
#include "measure.h"

namespace ergoswarm {
namespace {

using benchmark::Counter;

constexpr double kRange = 40;

class Swarm {
 public:
  Swarm(int agents, double width, std::string_view scheme, double duration, double separation = 0)
      : scenario_(parse_mission(fmt::format("duration: {0}\n"
                                            "area: {{size: [{1}, {1}]}}\n"
                                            "agents: [{{count: {2}, max_speed: 10}}]\n"
                                            "comms: {{scheme: {3}, range: {4}}}\n"
                                            "safety: {{separation: {5}}}\n",
                                            duration, width, agents, scheme, kRange, separation),
                                "bench")
                      .mission),
        simulation_(scenario_),
        positions_(agents) {}

  void fly(double seconds) {
    const Simulation::Observer note_position = [&](const v1::Telemetry& row) {
      positions_[row.agent()] = {row.position(0), row.position(1), 0};
    };
    for (auto steps = step_at(scenario_.mission(), seconds); steps > 0; --steps) {
      simulation_.advance(note_position);
    }
  }

  [[nodiscard]] double mean_neighbours() const {
    double pairs = 0;
    for (const Point& one : positions_) {
      for (const Point& other : positions_) pairs += (one - other).norm() <= kRange ? 1 : 0;
    }
    return pairs / static_cast<double>(positions_.size()) - 1;
  }

  /// The share of the team that the first agent has heard of.
  [[nodiscard]] double share_known() const {
    const Ledger& ledger = simulation_.agent(0)->ledger();
    double known = 0;
    for (std::uint32_t agent = 0; agent < ledger.team_size(); ++agent) {
      known += ledger.latest(agent) != nullptr ? 1 : 0;
    }
    return known / ledger.team_size();
  }

 private:
  Scenario scenario_;
  Simulation simulation_;
  std::vector<Point> positions_;
};

double heap_bytes() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

double peak_resident_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

// An iteration is one second of the mission, after the ledgers have had time to fill. The baseline
// is the same team in silence, with no separation. The peak is the whole program's, so the largest
// team runs last.
void team(benchmark::State& run, std::string_view scheme, double separation) {
  constexpr double kDuration = 600;
  constexpr double kWarmUp = 30;
  constexpr double kSilentSeconds = 3;
  // Walls take away some of the circle, so aim a little above ten.
  constexpr double kAgentsInRange = 13;
  const int agents = static_cast<int>(run.range(0));
  const double width = kRange * std::sqrt(agents * std::numbers::pi / kAgentsInRange);

  Swarm swarm(agents, width, scheme, kDuration, separation);
  swarm.fly(kWarmUp);
  for (auto _ : run) swarm.fly(1);
  run.counters["times_real_time"] = Counter(1, Counter::kIsIterationInvariantRate);
  run.counters["neighbours"] = swarm.mean_neighbours();
  run.counters["share_known"] = swarm.share_known();
  run.counters["peak_bytes"] = peak_resident_bytes();

  Swarm silent(agents, width, "none", kDuration);
  silent.fly(kSilentSeconds);
  run.counters["silent_s"] = cpu_seconds([&] { silent.fly(kSilentSeconds); }) / kSilentSeconds;
}

// An iteration is one step of eight agents at the end of an hour. The baseline is the same mission
// in its first minutes.
void late_in_a_mission(benchmark::State& run, std::string_view scheme) {
  constexpr double kDuration = 3600;
  const double window = static_cast<double>(run.max_iterations) * kTimeStep;
  const double heap_before = heap_bytes();
  Swarm swarm(8, 200, scheme, kDuration);
  swarm.fly(window);
  const double early = cpu_seconds([&] { swarm.fly(window); });
  run.counters["early_bytes"] = heap_bytes() - heap_before;
  swarm.fly(kDuration - 3 * window);
  const double late = cpu_seconds([&] {
    for (auto _ : run) swarm.fly(kTimeStep);
  });
  run.counters["late_bytes"] = heap_bytes() - heap_before;
  run.counters["late_over_early"] = late / early;
}

void for_five_minutes(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(3000)->Unit(benchmark::kMicrosecond);
}

void of_a_hundred(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(100)->Iterations(60)->Unit(benchmark::kMillisecond);
}

void of_a_thousand(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(1000)->Iterations(5)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(late_in_a_mission, range_limited, "range_limited")->Apply(for_five_minutes);
BENCHMARK_CAPTURE(late_in_a_mission, stigmergic, "stigmergic")->Apply(for_five_minutes);
BENCHMARK_CAPTURE(team, all_to_all, "all_to_all", 0)->Apply(of_a_hundred);
BENCHMARK_CAPTURE(team, range_limited, "range_limited", 0)->Apply(of_a_hundred);
BENCHMARK_CAPTURE(team, separated, "range_limited", 2)->Apply(of_a_hundred);
BENCHMARK_CAPTURE(team, range_limited, "range_limited", 0)->Apply(of_a_thousand);

}  // namespace
}  // namespace ergoswarm
