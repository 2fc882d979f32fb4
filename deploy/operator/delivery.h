#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "ergoswarm/deploy/operator/session.h"
#include "ergoswarm/deploy/operator/swarm_status.h"

namespace ergoswarm {

struct DeliveryOptions {
  /// The agents that the orders are handed to. Empty: all.
  std::vector<std::uint32_t> via;
  /// The longest wait for the agents that they concern to hold them.
  SteadyClock::duration patience;
};

struct Delivery {
  /// One for each instruction.
  std::vector<OrderStatus> orders;
  /// Whether some agent holds each, which will pass it on.
  bool is_in_swarm = true;
  /// Whether all whom they concern do.
  bool is_complete = true;
  /// Why an agent did not take one. Empty if all did.
  std::string refusal;
};

/// Signs the instructions and hands them over. The session must have reached the swarm.
[[nodiscard]] Delivery deliver(Session& session, std::span<const v1::Instruction> instructions,
                               const DeliveryOptions& options);

}  // namespace ergoswarm
