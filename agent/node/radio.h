#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "ergoswarm/agent/node/reception.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// The sockets by which an agent's bulletins and beacons come and go.
class Radio {
 public:
  using Listener = std::function<void(Transmission)>;

  virtual ~Radio() = default;

  /// Call it once, when the others are listening: a team that dials too early spends the machine on
  /// retries.
  virtual void connect() = 0;

  /// Sends its own part of what the agent has to say. Only after connect().
  virtual void send(const Agent::Output& output, const Point& position) = 0;
};

/// The radios for the mission's scheme and its beacons. They keep references to the
/// network, the scenario and the bundle. Throws BadBundle if an endpoint that the scheme needs is
/// not usable.
[[nodiscard]] std::vector<std::unique_ptr<Radio>> open_radios(Network& network,
                                                              const Scenario& scenario,
                                                              const v1::Bundle& bundle,
                                                              const Radio::Listener& listener);

}  // namespace ergoswarm
