#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace ergoswarm {

/// The text as one word that means only itself to sh, bash, zsh, csh and fish.
[[nodiscard]] std::string shell_word(std::string_view text);

/// For a command that a message suggests: quoted only if it has to be.
[[nodiscard]] std::string path_word(const std::filesystem::path& path);

}  // namespace ergoswarm
