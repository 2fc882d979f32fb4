#pragma once

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/security/complaints.h"

namespace ergoswarm {

/// Advises the bundle's swarm until its mission ends, or a stop signal comes. `faults` is told what
/// goes wrong, and `news` of each change in the advice. Throws BadInput.
void run_coordinator(const v1::Bundle& bundle, const Log& faults, const Log& news);

}  // namespace ergoswarm
