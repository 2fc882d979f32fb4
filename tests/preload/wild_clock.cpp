// With LD_PRELOAD, this makes a process's wall clock step by hours at every reading, both ways.
#include <atomic>
#include <ctime>

#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

namespace {

timespec wild_time() {
  constexpr time_t kHour = 3600;
  static std::atomic<time_t> readings;
  timespec now{};
  syscall(SYS_clock_gettime, CLOCK_REALTIME, &now);
  now.tv_sec += (readings++ % 2 == 0 ? 7 : -11) * kHour;
  return now;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved.
extern "C" int clock_gettime(clockid_t clock, timespec* reading) noexcept {
  if (clock != CLOCK_REALTIME && clock != CLOCK_REALTIME_COARSE) {
    return static_cast<int>(syscall(SYS_clock_gettime, clock, reading));
  }
  *reading = wild_time();
  return 0;
}

extern "C" int gettimeofday(timeval* reading, void* /*zone*/) noexcept {
  const timespec now = wild_time();
  *reading = {now.tv_sec, now.tv_nsec / 1000};
  return 0;
}

extern "C" time_t time(time_t* reading) noexcept {
  const time_t now = wild_time().tv_sec;
  if (reading != nullptr) *reading = now;
  return now;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
