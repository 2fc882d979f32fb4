#include "ergoswarm/deploy/keys/keyring.h"

#include <fmt/core.h>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/transport/zmq/security/curve_keys.h"

namespace ergoswarm {

Keyring Keyring::make(const v1::Mission& mission) {
  Keyring keyring{.signing_key = new_signing_key()};
  keyring.add(std::string(kOperatorName), v1::Trust::ROLE_OPERATOR);
  for (const v1::Member& member : mission.agents()) {
    keyring.add(member.name(), v1::Trust::ROLE_AGENT);
  }
  return keyring;
}

void Keyring::add(const std::string& name, v1::Trust::Role role) {
  const auto [entry, is_new] = secret_keys.emplace(name, new_secret_key());
  if (!is_new) throw BadInput(fmt::format("{} has a key already; expected a new name", name));
  v1::Trust::Holder& holder = *trust.add_holders();
  holder.set_name(name);
  holder.set_role(role);
  holder.set_public_key(public_key_of(entry->second));
}

v1::Credentials Keyring::credentials(std::string_view name) const {
  const auto secret = secret_keys.find(name);
  if (secret == secret_keys.end()) {
    throw BadInput(fmt::format("{} has no key; make one with `ergoswarm keys add`", name));
  }
  v1::Credentials credentials;
  credentials.set_secret_key(secret->second);
  *credentials.mutable_trust() = trust;
  credentials.set_order_key(order_key_of(signing_key));
  if (name == kOperatorName) credentials.set_signing_key(signing_key);
  return credentials;
}

}  // namespace ergoswarm
