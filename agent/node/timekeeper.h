#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/launch/pace.h"

namespace ergoswarm {

/// Calls one agent's steps when they are due, on the mission time that its team shares.
///
/// The clock that is furthest ahead wins. A reading is taken as it is, with nothing added for its
/// time on the way, so no delay can push the team's time forward. No wall clock is read.
class Timekeeper {
 public:
  struct Tick {
    std::int64_t step;
    /// It went by while the process was frozen.
    bool was_frozen;
  };

  /// Keeps a reference to the bundle.
  Timekeeper(EventLoop& loop, const v1::Bundle& bundle, std::function<void(Tick)> on_tick);

  /// Sets the clock to begin step 0 at `start`, and calls the steps from `step` on. None is
  /// skipped: those that are late come at once.
  void run(SteadyClock::time_point start, std::int64_t step);

  /// Follows a clock that is slightly ahead. False if it is too far ahead to catch up with by
  /// steps.
  [[nodiscard]] bool keep_up_with(SteadyClock::time_point start);

  /// When step 0 began, by a clock that reads this now.
  [[nodiscard]] SteadyClock::time_point start_if_now_is(double time_s) const;

  /// The agent's first step that is not yet due, by a clock that began then. It is at most one more
  /// than the mission's last.
  [[nodiscard]] std::int64_t coming_step(SteadyClock::time_point start) const;

  /// These are absent until run().
  [[nodiscard]] std::optional<SteadyClock::time_point> start() const;
  [[nodiscard]] std::optional<double> time_s() const;

  /// The next to be called.
  [[nodiscard]] std::int64_t step() const { return step_; }
  [[nodiscard]] std::uint64_t missed_ticks() const { return missed_ticks_; }

 private:
  void await_step();
  void note_lateness();

  const v1::Bundle& bundle_;
  std::function<void(Tick)> on_tick_;
  Timer timer_;
  Pace pace_;
  bool is_running_ = false;
  std::int64_t step_;
  std::uint64_t missed_ticks_ = 0;
  SteadyClock::time_point last_woken_;
  /// In steps. Those that end before it went by while the process was frozen.
  double stalled_until_ = 0;
};

}  // namespace ergoswarm
