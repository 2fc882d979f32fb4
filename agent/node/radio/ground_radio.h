#pragma once

#include <functional>

#include "ergoswarm/agent/node/radio/reception.h"
#include "ergoswarm/transport/zmq/connection.h"

namespace ergoswarm {

/// Talks to the process that stands in for the ground, under the stigmergic scheme.
class GroundRadio {
 public:
  /// Keeps references to the network and the scenario.
  GroundRadio(Network& network, const Scenario& scenario, const v1::Bundle& bundle,
              std::function<void(Transmission)> listener);

  void visit(const Point& position, const Bulletin& bulletin);

 private:
  bool receive(v1::Envelope envelope);

  const Scenario& scenario_;
  RecordRules rules_;
  std::function<void(Transmission)> listener_;
  Connection ground_;
};

}  // namespace ergoswarm
