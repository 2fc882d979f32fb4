#include "ergoswarm/deploy/operator/trust_instruction.h"

#include <algorithm>

#include <fmt/core.h>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {

v1::Instruction trust_instruction(const v1::Bundle& bundle, const Keyring& keyring) {
  if (order_key_of(keyring.signing_key) != bundle.credentials().order_key()) {
    throw BadInput(
        "keys: the swarm flies with other keys; expected the folder that `run --keys` or `deploy` "
        "used");
  }
  v1::Instruction instruction;
  *instruction.mutable_trust() = keyring.allow_list();
  if (keyring.role_of(kGroundName) || keyring.is_revoked(kGroundName)) return instruction;
  // Its key was then made for one launch.
  for (const v1::Trust::Holder& holder : bundle.credentials().trust().holders()) {
    if (holder.name() == kGroundName) *instruction.mutable_trust()->add_holders() = holder;
  }
  return instruction;
}

void require_up_to_date(const v1::Trust& list, const SwarmLink& link) {
  const auto refuse = [](const std::string& fault) {
    throw BadInput(fmt::format(
        "keys: this folder is out of date, as {}; expected the one whose list was last sent",
        fault));
  };
  const auto has_revoked = [&](const std::string& key) {
    return std::ranges::count(list.revoked_keys(), key) > 0;
  };
  const v1::Trust& in_force = link.allow_list();
  if (!std::ranges::all_of(in_force.revoked_keys(), has_revoked)) {
    refuse("the swarm has revoked a key that it has not");
  }
  for (const v1::Trust::Holder& holder : in_force.holders()) {
    const std::string& key = holder.public_key();
    if (std::ranges::count(list.holders(), key, &v1::Trust::Holder::public_key) == 0 &&
        !has_revoked(key)) {
      refuse(fmt::format("it does not know the key of {}", shown(holder.name())));
    }
  }
}

}  // namespace ergoswarm
