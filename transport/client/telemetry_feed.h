#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// The telemetry of every agent, from wherever a link has found it.
class TelemetryFeed {
 public:
  /// Keeps references to the link and the bundle. The listener is given only sound rows.
  TelemetryFeed(SwarmLink& link, const v1::Bundle& bundle,
                std::function<void(const v1::Telemetry&)> listener);

  /// Dials the agents that have been found, or have moved. Call it a few times a second.
  void follow();

 private:
  struct Line {
    Endpoint endpoint;
    std::optional<Connection> connection;
  };

  SwarmLink& link_;
  std::function<void(const v1::Telemetry&)> listener_;
  Connection::Patience patience_;
  /// By agent.
  std::vector<Line> lines_;
};

}  // namespace ergoswarm
