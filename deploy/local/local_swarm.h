#pragma once

#include "ergoswarm/deploy/launcher/live_options.h"
#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/report/recording.h"

namespace ergoswarm {

/// Runs one process for each agent on this machine, until the mission ends or SIGINT, SIGTERM or
/// SIGHUP arrives. No child outlives the call. Calls recorder.finish() only if the mission ran to
/// its end, which includes a mission whose own events kill the whole team, and one that was told to
/// stop.
///
/// Leaves SIGPIPE ignored, so that a report is still written if Ctrl-C also ended a pipe's reader.
LiveOutcome run_local_swarm(const v1::Mission& mission, const LiveOptions& options,
                            Recorder& recorder);

}  // namespace ergoswarm
