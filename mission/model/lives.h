#pragma once

#include <chrono>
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

/// Whether the mission's events have the agent alive in that step.
[[nodiscard]] bool is_meant_to_live(const v1::Mission& mission, std::uint32_t agent,
                                    std::int64_t step);

// How these are carried out live, on the launcher's computer or on a host.

/// A process that joins or restarts is started this much early, to be connected by its first step.
inline constexpr std::chrono::seconds kHeadStart{1};

inline constexpr std::chrono::seconds kPatienceForReady{30};

/// How long an agent that is behind may be silent before its kill event goes ahead.
inline constexpr std::chrono::seconds kPatienceAtKill{2};

/// How long one may be silent after its last step, before it counts as hung.
[[nodiscard]] std::chrono::seconds patience_at_end(bool has_vehicle);

/// From SIGTERM to SIGKILL.
[[nodiscard]] std::chrono::seconds patience_at_stop(bool has_vehicle);

/// A process that keeps dying before its first step is not started for ever.
inline constexpr int kMostStartsInVain = 8;

}  // namespace ergoswarm
