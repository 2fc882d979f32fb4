#pragma once

#include <algorithm>
#include <chrono>

#include "ergoswarm/transport/zmq/connection.h"
#include "ergoswarm/transport/zmq/launch/gate.h"

namespace ergoswarm {

/// No agent is silent on a line for longer than this, whatever the mission.
inline constexpr std::chrono::milliseconds kHeartbeat{1200};

/// For a line on which a message is due at least every `gap`. A large team gets longer, or
/// redialling would keep a machine that it shares too busy to use the lines.
[[nodiscard]] constexpr Connection::Patience patience_for(SteadyClock::duration gap,
                                                          int team_size) {
  using namespace std::chrono_literals;
  const SteadyClock::duration crowding = time_to_connect(team_size) / 4;
  return {.longest_silence =
              2 * std::max<SteadyClock::duration>(gap, kHeartbeat) + 100ms + 2 * crowding,
          .between_dials = 700ms + crowding,
          .for_first_dial = time_to_connect(team_size),
          .after_another_connects = crowding};
}

}  // namespace ergoswarm
