#pragma once

#include "ergoswarm/proto/bundle.pb.h"

namespace ergoswarm {

/// Flies one agent in real time, until its last step or a stop signal. If `gated`, the launcher
/// gives the start; otherwise the first step is due at once. Throws BadBundle.
void run_agent(const v1::Bundle& bundle, bool gated);

}  // namespace ergoswarm
