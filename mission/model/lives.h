#pragma once

#include <cstdint>
#include <deque>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// The steps that one process of one agent is meant to carry out, both ends included.
struct Life {
  std::uint32_t agent = 0;
  std::int64_t first_step = 0;
  std::int64_t last_step = 0;
  /// By an event of the mission, just before the step after its last.
  bool is_killed = false;
};

/// What the mission's kill, restart and join events make of one agent, in order of time.
[[nodiscard]] std::deque<Life> plan_lives(const v1::Mission& mission, std::uint32_t agent);

}  // namespace ergoswarm
