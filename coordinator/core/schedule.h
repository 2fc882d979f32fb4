#pragma once

#include <cstdint>
#include <vector>

#include "ergoswarm/coordinator/core/team_state.h"

namespace ergoswarm {

/// Books each flying agent's next charge as late as its battery allows, and sooner where it would
/// otherwise find the slots full or leave too few covering. They are in order of time.
///
/// It starts from nothing each time, so a dead agent's booking is simply not made again. Of the
/// `former` advice it keeps the appointments that agents may already be acting on.
[[nodiscard]] std::vector<v1::Advice::Appointment> schedule_charges(const Scenario& scenario,
                                                                    const TeamState& team,
                                                                    const v1::Advice& former);

/// Those that should stop charging, as deaths have left too few covering.
[[nodiscard]] std::vector<std::uint32_t> whom_to_call_back(const Scenario& scenario,
                                                           const TeamState& team);

}  // namespace ergoswarm
