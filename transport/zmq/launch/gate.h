#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "ergoswarm/transport/zmq/event_loop.h"

// What is published before a subscriber has connected is lost. So a launched process says on its
// standard output when its sockets are ready, and reads the team's start on its standard input.
namespace ergoswarm {

inline constexpr std::string_view kGateOption = "--gate";
inline constexpr std::string_view kReadyLine = "ready\n";

/// What the launcher writes: "start", and the steady clock's reading at step 0 in nanoseconds. That
/// is negative if the machine has booted since.
[[nodiscard]] std::string start_line(SteadyClock::time_point start);

void announce_ready();

/// How long a team on one small machine may take to connect each agent to every other. A handshake
/// with keys costs about 1.5 ms of a slow core.
[[nodiscard]] constexpr SteadyClock::duration time_to_connect(int team_size) {
  return std::chrono::milliseconds(1) * team_size * team_size;
}

/// Waits for the start line. The loop throws if the input holds anything else, or ends.
class Gate {
 public:
  Gate(EventLoop& loop, std::function<void(SteadyClock::time_point)> on_start);

 private:
  void read_input();

  std::function<void(SteadyClock::time_point)> on_start_;
  std::string input_;
  std::optional<Watch> watch_;
};

}  // namespace ergoswarm
