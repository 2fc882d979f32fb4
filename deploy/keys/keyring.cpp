#include "ergoswarm/deploy/keys/keyring.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "ergoswarm/consensus/orders/signing.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {
namespace {

// In the order of their numbers.
constexpr std::array<std::string_view, 4> kRoleNames = {"observer", "agent", "operator",
                                                        "coordinator"};
static_assert(kRoleNames.size() == v1::Trust::Role_ARRAYSIZE);

constexpr size_t kMostHolderNameBytes = 255;

auto is_named(std::string_view name) {
  return [name](const v1::Trust::Holder& holder) { return holder.name() == name; };
}

[[noreturn]] void refuse_as_keyless(const Keyring& keyring, std::string_view name) {
  throw BadInput(fmt::format("{} has {}; make one with `ergoswarm keys add`{}", name,
                             keyring.is_revoked(name) ? "had its key revoked" : "no key",
                             name == kGroundName ? ", under the name 'the ground'" : ""));
}

}  // namespace

std::vector<Keyholder> keyholders(const v1::Mission& mission) {
  std::vector<Keyholder> holders;
  for (const v1::Member& member : mission.agents()) {
    holders.push_back({member.name(), v1::Trust::ROLE_AGENT});
  }
  if (mission.has_coordinator()) {
    holders.push_back({std::string(kCoordinatorName), v1::Trust::ROLE_COORDINATOR});
  }
  if (!mission.stations().empty()) {
    holders.push_back({std::string(kGroundName), v1::Trust::ROLE_OBSERVER});
  }
  return holders;
}

Keyring Keyring::make(const v1::Mission& mission) {
  Keyring keyring{.signing_key = new_signing_key()};
  keyring.add(std::string(kOperatorName), v1::Trust::ROLE_OPERATOR);
  for (const auto& [name, role] : keyholders(mission)) keyring.add(name, role);
  return keyring;
}

void Keyring::add(const std::string& name, v1::Trust::Role role, const std::string& secret_key) {
  check_holder_name(name);
  if (secret_keys.contains(name)) {
    throw BadInput(
        fmt::format("{} has a key already; expected a new name, or a revoked one", name));
  }
  const std::string public_key = public_key_of(secret_key);
  const auto has_it = [&](const v1::Trust::Holder& other) {
    return other.public_key() == public_key;
  };
  if (std::any_of(trust.holders().begin(), trust.holders().end(), has_it) ||
      std::ranges::any_of(revoked, has_it)) {
    throw BadInput(fmt::format("{} has a key that was used before; expected its own", name));
  }
  secret_keys.emplace(name, secret_key);
  v1::Trust::Holder& holder = *trust.add_holders();
  holder.set_name(name);
  holder.set_role(role);
  holder.set_public_key(public_key);
}

void Keyring::revoke(std::string_view name) {
  check_holder_name(name);
  if (name == kOperatorName) {
    throw BadInput(
        "the operator cannot be revoked, as every agent obeys its signing key; make new keys in "
        "another folder with `ergoswarm keys make`, and deploy or run again with those");
  }
  auto& holders = *trust.mutable_holders();
  const auto holder = std::find_if(holders.begin(), holders.end(), is_named(name));
  if (holder == holders.end()) {
    throw BadInput(fmt::format("{} {}; `ergoswarm keys list` shows who has one", name,
                               is_revoked(name) ? "has had its key revoked" : "has no key"));
  }
  secret_keys.erase(holder->name());
  revoked.push_back(*holder);
  holders.erase(holder);
}

std::optional<v1::Trust::Role> Keyring::role_of(std::string_view name) const {
  const auto holder = std::find_if(trust.holders().begin(), trust.holders().end(), is_named(name));
  if (holder == trust.holders().end()) return std::nullopt;
  return holder->role();
}

bool Keyring::is_revoked(std::string_view name) const {
  return !secret_keys.contains(name) && std::ranges::any_of(revoked, is_named(name));
}

void Keyring::require(const Keyholder& holder) const {
  const std::optional<v1::Trust::Role> role = role_of(holder.name);
  if (!role) refuse_as_keyless(*this, holder.name);
  if (role == holder.role) return;
  throw BadInput(fmt::format("{} has {}; revoke it, and add one with --role {}", holder.name,
                             key_of_role(*role), role_name(holder.role)));
}

v1::Trust Keyring::allow_list() const {
  v1::Trust list = trust;
  for (const v1::Trust::Holder& holder : revoked) list.add_revoked_keys(holder.public_key());
  return list;
}

v1::Credentials Keyring::credentials(std::string_view name) const {
  const auto secret = secret_keys.find(name);
  if (secret == secret_keys.end()) refuse_as_keyless(*this, name);
  v1::Credentials credentials;
  credentials.set_secret_key(secret->second);
  *credentials.mutable_trust() = allow_list();
  credentials.set_order_key(order_key_of(signing_key));
  if (role_of(name) == v1::Trust::ROLE_OPERATOR) credentials.set_signing_key(signing_key);
  const std::string advice_seed = advice_signing_key_of(signing_key);
  credentials.set_advice_key(order_key_of(advice_seed));
  if (role_of(name) == v1::Trust::ROLE_COORDINATOR) credentials.set_advice_signing_key(advice_seed);
  return credentials;
}

std::string_view role_name(v1::Trust::Role role) { return kRoleNames.at(role); }

std::string key_of_role(v1::Trust::Role role) {
  return fmt::format("{} {}'s key", role == v1::Trust::ROLE_COORDINATOR ? "a" : "an",
                     role_name(role));
}

v1::Trust::Role role_named(std::string_view word) {
  const auto* const name = std::ranges::find(kRoleNames, word);
  if (name != kRoleNames.end()) return static_cast<v1::Trust::Role>(name - kRoleNames.begin());
  throw BadInput(fmt::format("role: got {}; expected agent, coordinator, observer or operator",
                             quoted_excerpt(word)));
}

v1::Trust::Role usual_role(std::string_view name) {
  if (name == kCoordinatorName) return v1::Trust::ROLE_COORDINATOR;
  const size_t dash = name.find_last_not_of("0123456789");
  const bool is_numbered = dash != name.npos && dash + 1 < name.size() && name[dash] == '-';
  return is_numbered ? v1::Trust::ROLE_AGENT : v1::Trust::ROLE_OBSERVER;
}

void check_holder_name(std::string_view name) {
  if (name.find_first_not_of(' ') != name.npos && name.size() <= kMostHolderNameBytes &&
      is_printable(name)) {
    return;
  }
  throw BadInput(fmt::format("name: expected 1 to {} bytes of UTF-8 with no control characters",
                             kMostHolderNameBytes));
}

}  // namespace ergoswarm
