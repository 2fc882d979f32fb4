#pragma once

#include "ergoswarm/deploy/keys/keyring.h"
#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// The keyring's allow-list, for the swarm of this bundle. Throws BadInput if the keyring is
/// another swarm's, whose list would shut everybody out.
[[nodiscard]] v1::Instruction trust_instruction(const v1::Bundle& bundle, const Keyring& keyring);

/// Throws BadInput if the list lacks a change that the swarm's has, as a copy of a folder may.
void require_up_to_date(const v1::Trust& list, const SwarmLink& link);

}  // namespace ergoswarm
