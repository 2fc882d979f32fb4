#pragma once

#include <string>

#include "ergoswarm/deploy/keys/keyring.h"

// Who has a key, and who had one. Neither form holds a secret.
namespace ergoswarm {

[[nodiscard]] std::string key_list_text(const Keyring& keyring);
[[nodiscard]] std::string key_list_json(const Keyring& keyring);

}  // namespace ergoswarm
