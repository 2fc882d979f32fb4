#pragma once

#include <functional>
#include <memory>

#include "ergoswarm/agent/node/reception.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// The sockets by which an agent's bulletins come and go.
class Radio {
 public:
  using Listener = std::function<void(Transmission)>;

  virtual ~Radio() = default;

  /// Call it once, when the others are listening: a team that dials too early spends the machine on
  /// retries.
  virtual void connect() = 0;

  /// Only after connect().
  virtual void send(const Bulletin& bulletin, const Point& position) = 0;
};

/// The radio for the mission's scheme, or null if that needs none. It keeps references to the
/// network, the scenario and the bundle. Throws BadBundle if an endpoint that the scheme needs is
/// not usable.
[[nodiscard]] std::unique_ptr<Radio> open_radio(Network& network, const Scenario& scenario,
                                                const v1::Bundle& bundle, Radio::Listener listener);

}  // namespace ergoswarm
