#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include "ergoswarm/deploy/local/launch_folder.h"
#include "ergoswarm/deploy/local/local_swarm.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/timeline.h"
#include "measure.h"

namespace ergoswarm {
namespace {

// 0 for a process that has ended.
double peak_resident_bytes_of(pid_t process) {
  std::ifstream status(fmt::format("/proc/{}/status", process));
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return 1024 * kilobytes;
}

double childrens_cpu_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  const auto seconds = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return seconds(usage.ru_utime) + seconds(usage.ru_stime);
}

// Wakes at each time step as an agent does, so the ticks that it misses are the machine's doing.
// At each it reads the peak memory of one of this program's children.
class Bystander {
 public:
  struct Findings {
    double ticks = 0;
    double missed_ticks = 0;
    double largest_child_bytes = 0;
  };

  Findings leave() {
    thread_ = {};
    return findings_;
  }

 private:
  void watch(const std::stop_token& stop) {
    const std::chrono::duration<double> step(kTimeStep);
    const auto start = std::chrono::steady_clock::now();
    while (!stop.stop_requested()) {
      const auto due = start + ++findings_.ticks * step;
      std::this_thread::sleep_until(due);
      if (std::chrono::steady_clock::now() > due + step) ++findings_.missed_ticks;
      weigh_next_child();
    }
  }

  void weigh_next_child() {
    if (unweighed_.empty()) {
      std::ifstream children(fmt::format("/proc/self/task/{}/children", getpid()));
      for (pid_t child = 0; children >> child;) unweighed_.push_back(child);
      return;
    }
    findings_.largest_child_bytes =
        std::max(findings_.largest_child_bytes, peak_resident_bytes_of(unweighed_.back()));
    unweighed_.pop_back();
  }

  Findings findings_;
  std::vector<pid_t> unweighed_;
  std::jthread thread_{[this](const std::stop_token& stop) { watch(stop); }};
};

void count_steps(const Recording& recording, benchmark::State& run) {
  const v1::Mission& mission = recording.mission();
  std::vector<v1::Status> last_status(mission.agents_size());
  double rows = 0;
  recording.replay({.row = [&](const v1::Telemetry& row) {
    ++rows;
    if (row.has_status()) last_status.at(row.agent()) = row.status();
  }});
  const auto steps = static_cast<double>(last_step(mission) + 1);
  const double team = mission.agents_size();
  double missed = 0;
  double most_missed = 0;
  double heard = 0;
  for (const v1::Status& status : last_status) {
    missed += static_cast<double>(status.missed_ticks());
    most_missed = std::max(most_missed, static_cast<double>(status.missed_ticks()));
    heard += static_cast<double>(status.messages_heard());
  }
  run.counters["rows_percent"] = 100 * rows / (steps * team);
  run.counters["missed_percent"] = 100 * missed / (steps * team);
  run.counters["worst_missed_percent"] = 100 * most_missed / steps;
  run.counters["heard_each_second"] = heard / team / mission.duration_s();
}

// An iteration is a minute of a launch in real time, with keys and checkpoints. The baselines are
// the bystander, and the team of two.
void live(benchmark::State& run, std::string_view more) {
  const v1::Mission mission =
      parse_mission(fmt::format("duration: 60\n"
                                "area: {{size: [500, 500]}}\n"
                                "target: [{{gaussian: {{mean: [200, 300], sigma: 100}}}}]\n"
                                "agents: [{{count: {}, max_speed: 10}}]\n{}\n",
                                run.range(0), more),
                    "bench")
          .mission;
  const LaunchFolder folder(std::filesystem::temp_directory_path());
  const std::filesystem::path file = folder.path() / "recording";
  const double cpu_before_s = childrens_cpu_seconds();
  Bystander bystander;
  for (auto _ : run) {
    Recorder recorder(file, mission, /*live=*/true);
    run_local_swarm(mission, {.work_folder = folder.path(), .restart_crashed = true}, recorder);
  }
  const Bystander::Findings findings = bystander.leave();
  run.counters["bystander_missed_percent"] = 100 * findings.missed_ticks / findings.ticks;
  run.counters["peak_bytes"] = findings.largest_child_bytes;
  run.counters["cores"] = (childrens_cpu_seconds() - cpu_before_s) / mission.duration_s();
  count_steps(Recording(file), run);
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(live, all_to_all, "")->Arg(2)->Arg(50)->Apply(once);
BENCHMARK_CAPTURE(live, with_beacons, "safety: {separation: 5}")->Arg(20)->Apply(once);

}  // namespace
}  // namespace ergoswarm
