#pragma once

#include <filesystem>
#include <vector>

#include "ergoswarm/deploy/operator/session.h"

namespace ergoswarm {

// Agents on whom an order will not have the effect that its sender expects.

void warn_of_stopped(const SwarmLink& link, const std::vector<std::uint32_t>& agents,
                     const Log& warn);

/// For an order on the conduct of the whole team.
void warn_of_released(Session& session, const Log& warn);

/// For a stop that has not reached all. A host starts a late agent by itself, and there may be no
/// teammate left to tell that agent.
void warn_of_late_starters(const v1::Mission& mission, const std::filesystem::path& folder,
                           const Log& warn);

}  // namespace ergoswarm
