#pragma once

#include <filesystem>
#include <optional>

#include "ergoswarm/deploy/keys/keyring.h"
#include "ergoswarm/deploy/launcher/gateway_launch.h"
#include "ergoswarm/proto/mission.pb.h"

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

/// Throws BadInput if the speed-up is not positive and finite, an option does not suit the
/// vehicles, or the team is too large for this machine. It touches no file.
void check_live(const v1::Mission& mission, const LiveOptions& options);

enum class LiveOutcome { kFinished, kInterrupted, kAllAgentsDied, kNothingFlew, kVehicleAbandoned };

}  // namespace ergoswarm
