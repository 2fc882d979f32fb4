#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ergoswarm/consensus/orders/order_book.h"
#include "ergoswarm/consensus/orders/signing.h"

namespace ergoswarm {

/// An operator with a fixed key.
struct Signer {
  [[nodiscard]] Authority authority() const { return {swarm_id, order_key_of(key)}; }

  [[nodiscard]] v1::SignedOrder operator()(std::uint64_t version,
                                           const v1::Instruction& instruction) const {
    v1::Order order;
    order.set_format_version(format_version);
    order.set_swarm_id(swarm_id);
    order.set_version(version);
    *order.mutable_instruction() = instruction;
    return sign(order, key);
  }

  std::string key = std::string(kSigningKeyBytes, 'k');
  std::uint64_t swarm_id = 7;
  std::uint32_t format_version = v1::FORMAT_VERSION;
};

inline v1::Instruction conduct(v1::Instruction::Conduct what,
                               std::optional<std::uint32_t> agent = {}) {
  v1::Instruction instruction;
  instruction.set_conduct(what);
  if (agent) instruction.set_agent(*agent);
  return instruction;
}

/// A flat target on a plane, which takes some bytes for each cell.
inline v1::Instruction flat_target(int cells_a_side = 2) {
  v1::Instruction instruction;
  v1::TargetLayer& layer = *instruction.mutable_target()->add_layers();
  layer.set_weight(1);
  layer.mutable_grid()->mutable_cells()->Resize(2, cells_a_side);
  layer.mutable_grid()->mutable_values()->Resize(cells_a_side * cells_a_side, 1);
  return instruction;
}

}  // namespace ergoswarm
