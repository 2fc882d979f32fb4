#include "ergoswarm/transport/zmq/launch/gate.h"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <utility>

#include <unistd.h>

namespace ergoswarm {
namespace {

constexpr std::string_view kStart = "start ";
constexpr std::size_t kLongestLine = 32;

std::optional<SteadyClock::time_point> parse_start(std::string_view line) {
  if (!line.starts_with(kStart)) return std::nullopt;
  std::int64_t nanoseconds = 0;
  std::from_chars(line.data() + kStart.size(), line.data() + line.size(), nanoseconds);
  const SteadyClock::time_point start{std::chrono::nanoseconds(nanoseconds)};
  const SteadyClock::time_point now = SteadyClock::now();
  const bool plausible =
      start > now - std::chrono::years(30) && start < now + std::chrono::years(1);
  if (!plausible || line != start_line(start)) return std::nullopt;
  return start;
}

}  // namespace

std::string start_line(SteadyClock::time_point start) {
  const std::chrono::nanoseconds reading = start.time_since_epoch();
  return std::string(kStart) + std::to_string(reading.count()) + '\n';
}

void announce_ready() {
  std::fwrite(kReadyLine.data(), 1, kReadyLine.size(), stdout);
  std::fflush(stdout);
}

Gate::Gate(EventLoop& loop, std::function<void(SteadyClock::time_point)> on_start)
    : on_start_(std::move(on_start)) {
  watch_.emplace(loop, STDIN_FILENO, [this] { read_input(); });
}

void Gate::read_input() {
  std::array<char, kLongestLine> buffer{};
  const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return;
  if (count > 0) {
    input_.append(buffer.data(), count);
    if (input_.back() != '\n' && input_.size() < kLongestLine) return;
  }
  const std::optional<SteadyClock::time_point> start = parse_start(input_);
  if (!start) throw std::runtime_error("expected the line \"start NANOSECONDS\" on standard input");
  watch_.reset();
  on_start_(*start);
}

}  // namespace ergoswarm
