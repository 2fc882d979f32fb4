#pragma once

#include <cstdint>
#include <string>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// One for teammates and operators, and the next for telemetry.
inline constexpr std::uint32_t kPortsPerAgent = 2;

[[nodiscard]] inline std::uint32_t last_port(const v1::Host& host) {
  return host.port() + kPortsPerAgent * host.agents_size() - 1;
}

/// Whether the two could not be one machine.
[[nodiscard]] bool ports_overlap(const v1::Host& one, const v1::Host& other);

/// Throws std::out_of_range if the mission has no hosts.
[[nodiscard]] const v1::Host& host_of(const v1::Mission& mission, std::uint32_t agent);

/// As in "relay-1, scout-1 to scout-8".
[[nodiscard]] std::string agent_names(const v1::Mission& mission, const v1::Host& host);

}  // namespace ergoswarm
