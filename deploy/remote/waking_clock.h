#pragma once

#include <algorithm>
#include <chrono>
#include <utility>

namespace ergoswarm {

/// A stopwatch that stands still while this process is suspended or starved, so that a host is
/// never blamed for the launcher's own stall. It must be read every few milliseconds.
class WakingClock {
 public:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] Clock::duration read() {
    constexpr Clock::duration kLongestGap = std::chrono::milliseconds(100);
    const Clock::time_point now = Clock::now();
    return elapsed_ += std::min(now - std::exchange(read_at_, now), kLongestGap);
  }

  void reset() { *this = {}; }

 private:
  Clock::time_point read_at_ = Clock::now();
  Clock::duration elapsed_{0};
};

}  // namespace ergoswarm
