#pragma once

#include <cstdint>
#include <utility>

#include "ergoswarm/proto/order.pb.h"

namespace ergoswarm {

/// Ready to be signed.
[[nodiscard]] inline v1::Order make_order(std::uint64_t swarm_id, std::uint64_t version,
                                          v1::Instruction instruction) {
  v1::Order order;
  order.set_format_version(v1::FORMAT_VERSION);
  order.set_swarm_id(swarm_id);
  order.set_version(version);
  *order.mutable_instruction() = std::move(instruction);
  return order;
}

}  // namespace ergoswarm
