#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace asio {
class io_context;
}

// The door to Asio. All callbacks run on the thread that calls run(), and none runs after the Timer
// or Watch that it was given to is gone.
namespace ergoswarm {

using SteadyClock = std::chrono::steady_clock;

/// Seconds as the clock counts them, cut to about 30 years either way so that sums cannot overflow.
[[nodiscard]] SteadyClock::duration clock_span(double seconds);

class EventLoop {
 public:
  EventLoop();
  ~EventLoop();

  /// Returns after stop(). What a callback throws comes out of here.
  void run();
  void stop();

  /// The only call that another thread may make.
  void post(std::function<void()> callback);

  /// Calls back on each SIGINT, SIGTERM and, unless started under nohup, SIGHUP.
  void on_stop_signal(std::function<void()> callback);

  [[nodiscard]] asio::io_context& context();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

class Timer {
 public:
  explicit Timer(EventLoop& loop);

  /// Replaces any earlier call. If the time has passed, whatever else is ready still goes first.
  void at(SteadyClock::time_point time, std::function<void()> callback);
  void after(SteadyClock::duration delay, std::function<void()> callback);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Calls back whenever a descriptor can be read. It never closes the descriptor.
class Watch {
 public:
  Watch(EventLoop& loop, int descriptor, std::function<void()> callback);
  ~Watch();

  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace ergoswarm
