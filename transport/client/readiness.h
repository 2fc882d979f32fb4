#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// Those of the agents that have a real vehicle; of the whole team if there are no agents. Throws
/// BadInput if none has, as a takeoff would then mean nothing.
[[nodiscard]] std::vector<std::uint32_t> vehicles_among(const v1::Mission& mission,
                                                        std::span<const std::uint32_t> agents);

/// Why a takeoff would leave some of those vehicles on the ground, as in "scout-2 is not ready
/// (preflight: fix: none yet)". Empty if each is ready, or is flying.
[[nodiscard]] std::string takeoff_obstacles(const SwarmLink& link,
                                            std::span<const std::uint32_t> vehicles);

}  // namespace ergoswarm
