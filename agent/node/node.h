#pragma once

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {

/// Flies one agent in real time, until its last step, an order to stop, or a stop signal. It
/// first lands a real vehicle, or after a signal leaves that to its autopilot. Throws BadBundle.
void run_agent(const v1::Bundle& bundle, const ProgramOptions& options);

}  // namespace ergoswarm
