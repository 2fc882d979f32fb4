#include "ergoswarm/deploy/keys/keyring_json.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/transport/zmq/security/curve_keys.h"

namespace ergoswarm {
namespace {

using KeyJson = nlohmann::ordered_json;

constexpr int kKeyringVersion = 1;

KeyJson parse_key_json(std::string_view text) {
  try {
    return KeyJson::parse(text);
  } catch (const KeyJson::parse_error& error) {
    // The library's own message quotes the text.
    const std::string_view before = text.substr(0, error.byte - 1);
    throw BadInput(fmt::format("damaged on line {}; expected JSON as `ergoswarm keys` writes it",
                               std::ranges::count(before, '\n') + 1));
  } catch (const KeyJson::out_of_range&) {
    throw BadInput("a number is too large; expected JSON as `ergoswarm keys` writes it");
  }
}

void check_keyring_version(const KeyJson& root) {
  const auto version = root.find("format_version");
  if (version == root.end() || !version->is_number_unsigned() || *version == 0) {
    throw BadInput("no format_version; expected a keyring as `ergoswarm keys` writes it");
  }
  if (*version > kKeyringVersion) {
    throw BadInput(fmt::format(
        "the keyring is of version {} and this program reads up to {}; use a later ergoswarm",
        version->dump(), kKeyringVersion));
  }
}

std::string text_field(const KeyJson& object, const char* field) {
  const auto value = object.find(field);
  if (value == object.end() || !value->is_string()) {
    throw BadInput(fmt::format("{}: expected text", field));
  }
  return *value;
}

std::string key_field(const KeyJson& object, const char* field) {
  if (const auto key = key_from_text(text_field(object, field))) return *key;
  throw BadInput(fmt::format("{}: expected 64 hexadecimal digits", field));
}

void read_holders(const KeyJson& root, const char* field, const auto& read_holder) {
  const auto list = root.find(field);
  if (list == root.end() || !list->is_array()) {
    throw BadInput(fmt::format("{}: expected a list", field));
  }
  for (size_t i = 0; i < list->size(); ++i) {
    try {
      const KeyJson& entry = list->at(i);
      const std::string name = text_field(entry, "name");
      check_holder_name(name);
      read_holder(entry, name, role_named(text_field(entry, "role")));
    } catch (const BadInput& error) {
      throw BadInput(fmt::format("{}.{}: {}", field, i, error.what()));
    }
  }
}

}  // namespace

std::string keyring_json(const Keyring& keyring) {
  KeyJson root = {{"format_version", kKeyringVersion},
                  {"signing_key", key_text(keyring.signing_key)},
                  {"keys", KeyJson::array()},
                  {"revoked", KeyJson::array()}};
  for (const v1::Trust::Holder& holder : keyring.trust.holders()) {
    root["keys"].push_back({{"name", holder.name()},
                            {"role", role_name(holder.role())},
                            {"secret_key", key_text(keyring.secret_keys.at(holder.name()))}});
  }
  for (const v1::Trust::Holder& holder : keyring.revoked) {
    root["revoked"].push_back({{"name", holder.name()},
                               {"role", role_name(holder.role())},
                               {"public_key", key_text(holder.public_key())}});
  }
  return root.dump(2) + '\n';
}

Keyring parse_keyring(std::string_view text) {
  const KeyJson root = parse_key_json(text);
  check_keyring_version(root);
  Keyring keyring{.signing_key = key_field(root, "signing_key")};
  read_holders(root, "revoked", [&](const KeyJson& entry, const auto& name, v1::Trust::Role role) {
    v1::Trust::Holder& holder = keyring.revoked.emplace_back();
    holder.set_name(name);
    holder.set_role(role);
    holder.set_public_key(key_field(entry, "public_key"));
  });
  read_holders(root, "keys", [&](const KeyJson& entry, const auto& name, v1::Trust::Role role) {
    keyring.add(name, role, key_field(entry, "secret_key"));
  });
  if (keyring.role_of(kOperatorName) != v1::Trust::ROLE_OPERATOR) {
    throw BadInput("keys: expected one with the name and the role of operator");
  }
  return keyring;
}

}  // namespace ergoswarm
