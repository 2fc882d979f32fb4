#include "ergoswarm/sim/experiments/sweep/workers.h"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "ergoswarm/planner/simd.h"
#include "ergoswarm/report/text/progress.h"
#include "ergoswarm/sim/experiments/parallel.h"
#include "ergoswarm/sim/experiments/recorded_simulation.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

// A temporary file with no name, so that not even SIGKILL leaves it behind.
class NamelessFile {
 public:
  NamelessFile() {
    std::string name = fs::temp_directory_path() / "ergoswarm-XXXXXX";
    descriptor_ = mkstemp(name.data());
    if (descriptor_ < 0)
      throw std::system_error(errno, std::generic_category(), "cannot make " + name);
    unlink(name.c_str());
  }
  ~NamelessFile() { close(descriptor_); }

  NamelessFile(const NamelessFile&) = delete;
  NamelessFile& operator=(const NamelessFile&) = delete;

  [[nodiscard]] fs::path path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

// By way of a recording, so that the figures are those of `sim` to the last bit.
std::optional<RunResult> measure(const Scenario& scenario,
                                 const std::function<bool(double)>& carry_on) {
  const NamelessFile recording;
  Recorder recorder(recording.path(), scenario.mission(), /*live=*/false);
  if (!record_simulation(scenario, recorder, carry_on)) return std::nullopt;

  const RunSummary summary = summarise(recording.path());
  RunResult result{.simd_target = simd_target()};
  std::ranges::transform(kFigures, result.figures.begin(),
                         [&](const Figure& figure) { return figure.of(summary); });
  return result;
}

class Workers {
 public:
  Workers(const SweepMissions& missions, const std::vector<size_t>& runs, const SweepFolder& folder,
          const std::function<bool()>& stop_requested)
      : missions_(missions),
        runs_(runs),
        folder_(folder),
        stop_requested_(stop_requested),
        progress_(missions.plan().name) {}

  size_t run(std::optional<size_t> jobs) {
    progress_.show(0, fmt::format("0 of {} runs", runs_.size()));
    in_parallel(runs_.size(), jobs, stop_requested_, [this](size_t turn, const CarryOn& carry_on) {
      try {
        simulate(runs_[turn], carry_on);
      } catch (const std::exception& error) {
        throw std::runtime_error(fmt::format("the run with {} failed: {}",
                                             missions_.plan().describe(runs_[turn]), error.what()));
      }
    });
    return stored_;
  }

 private:
  void simulate(size_t run, const CarryOn& carry_on) {
    const Scenario scenario(missions_.mission(run));
    const auto result = measure(scenario, [&](double /*time_s*/) { return carry_on(); });
    if (!result) return;
    folder_.store(run, *result);
    show_progress(++stored_);
  }

  void show_progress(size_t stored) {
    const double share = static_cast<double>(stored) / static_cast<double>(runs_.size());
    const std::chrono::duration<double> spent = Progress::Clock::now() - start_;
    progress_.show(share, fmt::format("{} of {} runs, about {:.0f} s left", stored, runs_.size(),
                                      spent.count() * (1 - share) / share));
  }

  const SweepMissions& missions_;
  const std::vector<size_t>& runs_;
  const SweepFolder& folder_;
  const std::function<bool()>& stop_requested_;
  Progress progress_;
  Progress::Clock::time_point start_ = Progress::Clock::now();
  std::atomic<size_t> stored_ = 0;
};

}  // namespace

size_t simulate_runs(const SweepMissions& missions, const std::vector<size_t>& runs,
                     const SweepFolder& folder, std::optional<size_t> jobs,
                     const std::function<bool()>& stop_requested) {
  return Workers(missions, runs, folder, stop_requested).run(jobs);
}

}  // namespace ergoswarm
