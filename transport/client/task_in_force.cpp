#include "ergoswarm/transport/client/task_in_force.h"

namespace ergoswarm {

TaskVersions versions_in_force(const SwarmLink& link) {
  return {link.orders().newest_version(v1::Instruction::kTarget),
          link.orders().newest_version(v1::Instruction::kKeepOuts)};
}

const v1::Instruction::Target* target_in_force(const SwarmLink& link) {
  const OrderBook::Entry* entry = link.orders().newest(v1::Instruction::kTarget);
  return entry == nullptr ? nullptr : &entry->order.instruction().target();
}

const v1::Instruction::KeepOuts* keep_outs_in_force(const SwarmLink& link) {
  const OrderBook::Entry* entry = link.orders().newest(v1::Instruction::kKeepOuts);
  return entry == nullptr ? nullptr : &entry->order.instruction().keep_outs();
}

v1::Mission mission_in_force(const SwarmLink& link) {
  return amended(link.mission(), target_in_force(link), keep_outs_in_force(link));
}

v1::Mission mission_within_keep_outs(const SwarmLink& link) {
  const v1::Instruction::KeepOuts* keep_outs = keep_outs_in_force(link);
  return keep_outs == nullptr ? link.mission() : amended(link.mission(), nullptr, keep_outs);
}

}  // namespace ergoswarm
