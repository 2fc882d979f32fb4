#pragma once

#include <chrono>
#include <cstdint>

#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// Ties a mission's steps to the steady clock, which all processes of one machine share.
class Pace {
 public:
  /// `start` is when step 0 begins.
  Pace(const v1::Mission& mission, double speedup, SteadyClock::time_point start)
      : start_(start),
        speedup_(speedup),
        step_s_(mission.time_step_s() / speedup),
        team_size_(mission.agents_size()) {}

  [[nodiscard]] SteadyClock::time_point start() const { return start_; }
  [[nodiscard]] SteadyClock::duration step_length() const { return clock_span(step_s_); }

  /// Mission time.
  [[nodiscard]] double time_s(SteadyClock::time_point now) const {
    return std::chrono::duration<double>(now - start_).count() * speedup_;
  }

  /// Turns are spread over the step, so that each agent hears those before it as in a simulation.
  [[nodiscard]] SteadyClock::time_point due(std::int64_t step, std::uint32_t agent = 0) const {
    return start_ + clock_span((static_cast<double>(step) + agent / team_size_) * step_s_);
  }

  /// The inverse of due(), in fractions of a step.
  [[nodiscard]] double step_due_at(SteadyClock::time_point time, std::uint32_t agent) const {
    return steps_in(time - start_) - agent / team_size_;
  }

  [[nodiscard]] double steps_in(SteadyClock::duration span) const {
    return std::chrono::duration<double>(span).count() / step_s_;
  }

 private:
  SteadyClock::time_point start_;
  double speedup_;
  double step_s_;
  double team_size_;
};

}  // namespace ergoswarm
