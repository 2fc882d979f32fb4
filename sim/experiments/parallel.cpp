#include "ergoswarm/sim/experiments/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include <fmt/core.h>
#include <sched.h>

#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

// Slurm and taskset grant only some of a machine's cores.
size_t usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(std::thread::hardware_concurrency(), 1U);
}

}  // namespace

void check_jobs(std::optional<size_t> jobs) {
  constexpr size_t kMostJobs = 1'024;
  if (jobs && (*jobs < 1 || *jobs > kMostJobs))
    throw BadInput(fmt::format("--jobs: got {}; expected 1 to {}", *jobs, kMostJobs));
}

void in_parallel(size_t count, std::optional<size_t> jobs,
                 const std::function<bool()>& stop_requested,
                 const std::function<void(size_t index, const CarryOn&)>& work) {
  std::atomic<size_t> next = 0;
  std::atomic<bool> has_failed = false;
  std::exception_ptr failure;
  const CarryOn carry_on = [&] { return !has_failed && !stop_requested(); };
  const auto take_turns = [&] {
    try {
      for (size_t index = next++; index < count && carry_on(); index = next++)
        work(index, carry_on);
    } catch (...) {
      if (!has_failed.exchange(true)) failure = std::current_exception();
    }
  };
  std::vector<std::jthread> threads(std::min(jobs.value_or(usable_cores()), count));
  for (std::jthread& thread : threads) thread = std::jthread(take_turns);
  threads.clear();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace ergoswarm
