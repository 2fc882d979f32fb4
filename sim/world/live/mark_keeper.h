#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/sim/world/marked_ground.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// Holds the records that the agents of a live swarm leave, under the stigmergic scheme.
class MarkKeeper {
 public:
  /// Keeps references to the first two.
  MarkKeeper(EventLoop& loop, const Scenario& scenario, const v1::Bundle& bundle, Log log);

  [[nodiscard]] std::uint64_t rejected() const { return network_.rejected(); }

 private:
  bool serve(const Caller& caller, v1::Envelope sent);
  std::optional<v1::Envelope> answer(v1::Visit visit);

  const Scenario& scenario_;
  MarkedGround ground_;
  Network network_;
  Server server_;
};

}  // namespace ergoswarm
