#include "ergoswarm/deploy/operator/instructions.h"

#include <algorithm>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/instruction.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {

std::vector<v1::Instruction> conduct_instructions(v1::Instruction::Conduct conduct,
                                                  std::span<const std::uint32_t> agents) {
  std::vector<v1::Instruction> instructions(std::max<size_t>(1, agents.size()));
  for (size_t i = 0; i < instructions.size(); ++i) {
    instructions[i].set_conduct(conduct);
    if (!agents.empty()) instructions[i].set_agent(agents[i]);
  }
  return instructions;
}

v1::Instruction trust_instruction(const v1::Bundle& bundle, const Keyring& keyring) {
  if (order_key_of(keyring.signing_key) != bundle.credentials().order_key()) {
    throw BadInput(
        "keys: the swarm flies with other keys; expected the folder that `run --keys` or `deploy` "
        "used");
  }
  v1::Instruction instruction;
  *instruction.mutable_trust() = keyring.trust;
  // The ground's key is made for one launch, and is in no folder.
  for (const v1::Trust::Holder& holder : bundle.credentials().trust().holders()) {
    if (holder.name() == kGroundName) *instruction.mutable_trust()->add_holders() = holder;
  }
  return instruction;
}

v1::Mission mission_in_force(const SwarmLink& link) {
  const OrderBook::Entry* entry = link.orders().newest(v1::Instruction::kKeepOuts);
  if (entry == nullptr) return link.mission();
  return amended(link.mission(), nullptr, &entry->order.instruction().keep_outs());
}

}  // namespace ergoswarm
