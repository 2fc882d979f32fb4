#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "ergoswarm/deploy/keys/keyring.h"

// Lasting keys. They are all in one file, so that no change to them can be seen half made.
// Everything here throws BadInput for a folder that is missing, damaged or open to other users.
namespace ergoswarm {

inline constexpr std::string_view kKeyringFile = "keyring.json";

[[nodiscard]] bool holds_keys(const std::filesystem::path& folder);

/// Makes the folder if need be. Never replaces keys.
void make_key_folder(const std::filesystem::path& folder, const Keyring& keyring);

[[nodiscard]] Keyring read_keyring(const std::filesystem::path& folder);

/// Changes made at the same time take turns. If `change` throws, the folder stays as it was.
Keyring change_keys(const std::filesystem::path& folder,
                    const std::function<void(Keyring&)>& change);

}  // namespace ergoswarm
