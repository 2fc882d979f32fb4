#include "ergoswarm/cli/console.h"

#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <string>
#include <system_error>

#include <poll.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

using Clock = std::chrono::steady_clock;

// One request can arrive twice: timeout(1) signals both its child and the child's group.
constexpr std::chrono::seconds kEchoTime{1};
constexpr Clock::time_point kNever = Clock::time_point::max();

std::atomic<Clock::time_point> first_request{kNever};
static_assert(decltype(first_request)::is_always_lock_free, "a signal handler writes it");

void on_stop_signal(int number) {
  const Clock::time_point now = Clock::now();
  Clock::time_point first = kNever;
  if (first_request.compare_exchange_strong(first, now) || now - first < kEchoTime) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void print_result(std::string_view text) {
  const bool written =
      std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
  if (!written && errno != EPIPE) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

bool reader_has_left() {
  pollfd output{.fd = STDOUT_FILENO};
  return poll(&output, 1, 0) == 1;
}

void print_remark(std::string_view text) {
  std::fputs(("ergoswarm: " + std::string(text) + '\n').c_str(), stderr);
}

void catch_stop_signals() {
  std::signal(SIGINT, on_stop_signal);
  std::signal(SIGTERM, on_stop_signal);
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) std::signal(SIGHUP, on_stop_signal);
  // Ctrl-C also ends the reader of a pipe, and the files must still be written.
  std::signal(SIGPIPE, SIG_IGN);
}

bool stop_requested() { return first_request.load() != kNever; }

}  // namespace ergoswarm
