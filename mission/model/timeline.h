#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ergoswarm/proto/mission.pb.h"

// A mission runs through the steps 0 to last_step(), both included. An event takes effect before
// the agents' turn in its step, so an agent killed at step n has no row for it.
namespace ergoswarm {

[[nodiscard]] std::int64_t last_step(const v1::Mission& mission);

/// The step nearest to a time.
[[nodiscard]] std::int64_t step_at(const v1::Mission& mission, double time_s);

[[nodiscard]] double time_of(const v1::Mission& mission, std::int64_t step);

/// Whether the member can have a row for that time. A real vehicle flies on until it has landed.
[[nodiscard]] bool can_be_flying(const v1::Mission& mission, std::uint32_t agent, double time_s);

/// Whether agents report their status in this step: about 100 in a mission do, the last among them.
[[nodiscard]] bool is_status_step(const v1::Mission& mission, std::int64_t step);

/// The time of the agent's `join` event. Absent if it starts with the mission.
[[nodiscard]] std::optional<double> join_time_s(const v1::Mission& mission, std::uint32_t agent);

[[nodiscard]] inline bool joins_late(const v1::Mission& mission, std::uint32_t agent) {
  return join_time_s(mission, agent).has_value();
}

/// Whether the mission has a coordinator, and its events let that run in this step.
[[nodiscard]] bool is_coordinated(const v1::Mission& mission, std::int64_t step);

/// The event in words, such as "scout-3 killed".
[[nodiscard]] std::string describe(const v1::Mission& mission, const v1::Event& event);

}  // namespace ergoswarm
