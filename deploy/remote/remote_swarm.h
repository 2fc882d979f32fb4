#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/deploy/launcher/live_options.h"
#include "ergoswarm/deploy/remote/ssh/host_checks.h"
#include "ergoswarm/report/files/recorder.h"

// A launcher follows the agents until none is left on a host. SIGINT stops them. SIGTERM, SIGHUP or
// a second SIGINT ends only the launcher, as those are what a laptop sends when it shuts down.
namespace ergoswarm {

struct RemoteOptions {
  /// Empty: the user's own or, to attach, the one that the run was launched with.
  std::filesystem::path ssh_config;
  /// Returns as soon as the agents have been given their start.
  bool detach = false;
  /// As if SIGINT came at once.
  bool stop = false;
  /// Counts a host that is out of reach at the end as lost for good.
  bool abandon = false;
  std::optional<GatewayLaunch> gateway;
};

struct RemoteOutcome {
  /// Absent if the run is still on some of its hosts, and can be attached to.
  std::optional<LiveOutcome> end;
  /// The hosts that kept it from ending, as they could not be reached.
  std::vector<std::string> out_of_reach;
};

/// Gives a mission with hosts its keys and addresses. Throws BadInput. It touches no file or host.
[[nodiscard]] SwarmPlan plan_on_hosts(const v1::Mission& mission, const LiveOptions& live,
                                      const RemoteOptions& options);

/// Starts the agents that the checks found nothing against, and follows them.
RemoteOutcome launch_on_hosts(const SwarmPlan& plan, std::vector<HostCheck> checks,
                              const LiveOptions& live, const RemoteOptions& options,
                              Recorder& recorder);

/// Takes over the run in a folder. Throws BadInput if there is none, or it has a launcher.
RemoteOutcome attach_to_hosts(const std::filesystem::path& folder, const RemoteOptions& options);

}  // namespace ergoswarm
