#include "ergoswarm/agent/node/timekeeper.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// Shorter delays are the scheduler's doing, and must not change what an experiment measures.
constexpr std::chrono::seconds kLongStall{1};

constexpr std::chrono::milliseconds kMostCatchingUp{500};

}  // namespace

Timekeeper::Timekeeper(EventLoop& loop, const v1::Bundle& bundle, std::function<void(Tick)> on_tick)
    : bundle_(bundle),
      on_tick_(std::move(on_tick)),
      timer_(loop),
      pace_(bundle.mission(), bundle.speedup(), {}),
      step_(bundle.first_step()) {}

void Timekeeper::run(SteadyClock::time_point start, std::int64_t step) {
  pace_ = Pace(bundle_.mission(), bundle_.speedup(), start);
  is_running_ = true;
  step_ = step;
  last_woken_ = SteadyClock::now();
  await_step();
}

bool Timekeeper::keep_up_with(SteadyClock::time_point start) {
  if (pace_.start() - start > kMostCatchingUp) return false;
  if (start < pace_.start()) pace_ = Pace(bundle_.mission(), bundle_.speedup(), start);
  return true;
}

SteadyClock::time_point Timekeeper::start_if_now_is(double time_s) const {
  return SteadyClock::now() - clock_span(time_s / bundle_.speedup());
}

std::int64_t Timekeeper::coming_step(SteadyClock::time_point start) const {
  const Pace pace(bundle_.mission(), bundle_.speedup(), start);
  const double step = std::ceil(pace.step_due_at(SteadyClock::now(), bundle_.agent()));
  return std::llround(
      std::clamp(step, -1.0, static_cast<double>(last_step(bundle_.mission()) + 1)));
}

std::optional<SteadyClock::time_point> Timekeeper::start() const {
  return is_running_ ? std::optional(pace_.start()) : std::nullopt;
}

std::optional<double> Timekeeper::time_s() const {
  return is_running_ ? std::optional(pace_.time_s(SteadyClock::now())) : std::nullopt;
}

// Even a step that is late goes through the loop, which reads the sockets first.
void Timekeeper::await_step() {
  timer_.at(pace_.due(step_, bundle_.agent()), [this] {
    note_lateness();
    on_tick_({.step = step_, .was_frozen = static_cast<double>(step_ + 1) <= stalled_until_});
    ++step_;
    await_step();
  });
}

void Timekeeper::note_lateness() {
  const SteadyClock::time_point now = SteadyClock::now();
  if (now > pace_.due(step_ + 1, bundle_.agent())) ++missed_ticks_;
  const SteadyClock::duration stall =
      now - std::max(pace_.due(step_, bundle_.agent()), last_woken_);
  if (stall > kLongStall) {
    stalled_until_ = std::max(stalled_until_, static_cast<double>(step_)) + pace_.steps_in(stall);
  }
  last_woken_ = now;
}

}  // namespace ergoswarm
