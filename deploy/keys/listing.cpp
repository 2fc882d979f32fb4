#include "ergoswarm/deploy/keys/listing.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/consensus/orders/signing.h"

namespace ergoswarm {
namespace {

void for_each_key(const Keyring& keyring, const auto& visit) {
  for (const v1::Trust::Holder& holder : keyring.trust.holders()) visit(holder, false);
  for (const v1::Trust::Holder& holder : keyring.revoked) visit(holder, true);
}

}  // namespace

std::string key_list_text(const Keyring& keyring) {
  constexpr std::string_view kRow = "{:<18.16}{:<13}{:<9}{}\n";
  std::string text = fmt::format(kRow, "key", "role", "state", "name");
  for_each_key(keyring, [&](const v1::Trust::Holder& holder, bool is_revoked) {
    text += fmt::format(kRow, key_text(holder.public_key()), role_name(holder.role()),
                        is_revoked ? "revoked" : "allowed", holder.name());
  });
  return text;
}

std::string key_list_json(const Keyring& keyring) {
  nlohmann::ordered_json list = {{"format_version", 1},
                                 {"order_key", key_text(order_key_of(keyring.signing_key))}};
  for_each_key(keyring, [&](const v1::Trust::Holder& holder, bool is_revoked) {
    list["keys"].push_back({{"name", holder.name()},
                            {"role", role_name(holder.role())},
                            {"public_key", key_text(holder.public_key())},
                            {"revoked", is_revoked}});
  });
  return list.dump(2) + '\n';
}

}  // namespace ergoswarm
