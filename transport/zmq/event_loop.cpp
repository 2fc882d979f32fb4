#include "ergoswarm/transport/zmq/event_loop.h"

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <utility>

#include <asio/io_context.hpp>
#include <asio/posix/stream_descriptor.hpp>
#include <asio/post.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>

namespace ergoswarm {
namespace {

bool is_ignored(int signal) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

SteadyClock::duration clock_span(double seconds) {
  constexpr double kLongest = 1e9;
  return std::chrono::duration_cast<SteadyClock::duration>(
      std::chrono::duration<double>(std::clamp(seconds, -kLongest, kLongest)));
}

struct EventLoop::State {
  void await_signal() {
    signals.async_wait([this](const asio::error_code& error, int /*signal*/) {
      if (error) return;
      await_signal();
      on_signal();
    });
  }

  asio::io_context context{1};
  asio::signal_set signals{context};
  std::function<void()> on_signal;
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {}

EventLoop::~EventLoop() = default;

void EventLoop::run() {
  state_->context.restart();
  state_->context.run();
}

void EventLoop::stop() { state_->context.stop(); }

void EventLoop::post(std::function<void()> callback) {
  asio::post(state_->context, std::move(callback));
}

asio::io_context& EventLoop::context() { return state_->context; }

void EventLoop::on_stop_signal(std::function<void()> callback) {
  state_->on_signal = std::move(callback);
  state_->signals.add(SIGINT);
  state_->signals.add(SIGTERM);
  if (!is_ignored(SIGHUP)) state_->signals.add(SIGHUP);
  state_->await_signal();
}

struct Timer::State {
  explicit State(asio::io_context& context) : timer(context) {}

  asio::steady_timer timer;
  // Asio cannot cancel a wait that has ended and is queued, so each wait is numbered.
  std::uint64_t latest_wait = 0;
};

Timer::Timer(EventLoop& loop) : state_(std::make_shared<State>(loop.context())) {}

void Timer::at(SteadyClock::time_point time, std::function<void()> callback) {
  state_->timer.expires_at(time);
  state_->timer.async_wait([weak = std::weak_ptr(state_), wait = ++state_->latest_wait,
                            callback = std::move(callback)](const asio::error_code& /*error*/) {
    const std::shared_ptr<State> state = weak.lock();
    if (state && state->latest_wait == wait) callback();
  });
}

void Timer::after(SteadyClock::duration delay, std::function<void()> callback) {
  at(SteadyClock::now() + delay, std::move(callback));
}

struct Watch::State : std::enable_shared_from_this<State> {
  State(asio::io_context& context, int watched, std::function<void()> on_readable)
      : descriptor(context, watched), callback(std::move(on_readable)) {}

  // Waiting on a plain file fails at once, and rightly counts as readable.
  void await() {
    descriptor.async_wait(asio::posix::stream_descriptor::wait_read,
                          [weak = weak_from_this()](const asio::error_code& /*error*/) {
                            if (const std::shared_ptr<State> state = weak.lock()) state->notify();
                          });
  }

  void notify() {
    callback();
    if (descriptor.is_open()) await();
  }

  asio::posix::stream_descriptor descriptor;
  std::function<void()> callback;
};

Watch::Watch(EventLoop& loop, int descriptor, std::function<void()> callback)
    : state_(std::make_shared<State>(loop.context(), descriptor, std::move(callback))) {
  state_->await();
}

Watch::~Watch() { state_->descriptor.release(); }

}  // namespace ergoswarm
