#pragma once

#include <optional>

#include "ergoswarm/sim/world/docks.h"
#include "ergoswarm/transport/client/swarm_follower.h"

namespace ergoswarm {

/// Holds the docks of a live swarm. It dials the agents, so it needs no address and may run
/// anywhere. It stops the loop when the mission ends.
///
/// Two that gave out the same slots would overbook them. So one opens only when no agent deals with
/// another, and stands by until then.
class Dockmaster {
 public:
  /// Keeps references to the first three.
  Dockmaster(EventLoop& loop, const Scenario& scenario, const v1::Bundle& bundle, Log log);

 private:
  void open_or_close();
  void answer(const v1::DockRequest& request);

  const Scenario& scenario_;
  Log log_;
  v1::Dockmaster self_;
  /// Only while it is open.
  std::optional<Docks> docks_;
  /// Since when all the agents that it hears have dealt with it.
  std::optional<SteadyClock::time_point> unrivalled_since_;
  bool is_standing_by_ = false;
  SwarmFollower follower_;
};

}  // namespace ergoswarm
