#pragma once

#include <string>
#include <string_view>

#include "ergoswarm/deploy/keys/keyring.h"

namespace ergoswarm {

/// The stored form, secrets included.
[[nodiscard]] std::string keyring_json(const Keyring& keyring);

/// Throws BadInput, whose message never repeats a secret.
[[nodiscard]] Keyring parse_keyring(std::string_view text);

}  // namespace ergoswarm
