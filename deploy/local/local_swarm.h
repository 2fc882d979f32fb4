#pragma once

#include <filesystem>
#include <optional>

#include "ergoswarm/deploy/keys/keyring.h"
#include "ergoswarm/deploy/launcher/gateway_launch.h"
#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/report/recording.h"

namespace ergoswarm {

struct LiveOptions {
  /// Seconds of the mission for each second on the clock.
  double speedup = 1;
  /// The run's output folder.
  std::filesystem::path work_folder;
  /// Starts an agent that has died unplanned again, from its checkpoint.
  bool restart_crashed = false;
  /// Connections have no keys.
  bool insecure = false;
  /// Each real vehicle takes off once, as soon as it is ready.
  bool auto_takeoff = false;
  /// Absent: new keys, for this run alone.
  std::optional<Keyring> keyring;
  /// On hosts, that of RemoteOptions counts instead.
  std::optional<GatewayLaunch> gateway;
};

enum class LiveOutcome { kFinished, kInterrupted, kAllAgentsDied, kNothingFlew, kVehicleAbandoned };

/// Throws BadInput if the speed-up is not positive and finite, an option does not suit the
/// vehicles, or the team is too large for this machine. It touches no file.
void check_live(const v1::Mission& mission, const LiveOptions& options);

/// Runs one process for each agent on this machine, until the mission ends or SIGINT, SIGTERM or
/// SIGHUP arrives. No child outlives the call. Calls recorder.finish() only if the mission ran to
/// its end, which includes a mission whose own events kill the whole team, and one that was told to
/// stop.
///
/// Leaves SIGPIPE ignored, so that a report is still written if Ctrl-C also ended a pipe's reader.
LiveOutcome run_local_swarm(const v1::Mission& mission, const LiveOptions& options,
                            Recorder& recorder);

}  // namespace ergoswarm
