#pragma once

#include "ergoswarm/agent/node/incarnation.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/proto/checkpoint.pb.h"

namespace ergoswarm {

/// Throws BadBundle unless the fields that only an agent reads are sound.
void check_agent_fields(const v1::Bundle& bundle);

/// Where and when a new process sets out: as its bundle says, or else its checkpoint, or else the
/// mission.
[[nodiscard]] Incarnation::Outset first_outset(const Scenario& scenario, const v1::Bundle& bundle,
                                               const v1::Checkpoint& found);

}  // namespace ergoswarm
