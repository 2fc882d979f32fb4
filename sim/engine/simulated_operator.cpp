#include "ergoswarm/sim/engine/simulated_operator.h"

#include <random>

#include "ergoswarm/consensus/orders/signing.h"

namespace ergoswarm {

SimulatedOperator::SimulatedOperator(const v1::Mission& mission)
    : axes_(mission.area().upper_size()), signing_key_(kSigningKeyBytes, '\0') {
  std::mt19937_64 random(mission.seed());
  for (char& byte : signing_key_) byte = static_cast<char>(random());
  authority_ = {.swarm_id = random(), .order_key = order_key_of(signing_key_)};
}

v1::SignedOrder SimulatedOperator::issue(const v1::Instruction& instruction,
                                         std::span<const State> team) {
  v1::Order& order = orders_.emplace_back();
  order.set_format_version(v1::FORMAT_VERSION);
  order.set_swarm_id(authority_.swarm_id);
  order.set_version(orders_.size());
  *order.mutable_instruction() = instruction;
  if (instruction.has_keep_outs()) {
    auto& positions = *order.mutable_instruction()->mutable_keep_outs()->mutable_positions();
    positions.Clear();
    for (const State& state : team)
      positions.Add(state.position.data(), state.position.data() + axes_);
  }
  return sign(order, signing_key_);
}

}  // namespace ergoswarm
