#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ergoswarm {

inline constexpr std::size_t kCurveKeyBytes = 32;

[[nodiscard]] std::string new_secret_key();

/// Throws std::invalid_argument if the key has the wrong length.
[[nodiscard]] std::string public_key_of(std::string_view secret_key);

/// Any key of 32 bytes as 64 hexadecimal digits, which are safe in a shell and in a log.
[[nodiscard]] std::string key_text(std::string_view key);

/// Absent unless the text is 64 such digits.
[[nodiscard]] std::optional<std::string> key_from_text(std::string_view text);

}  // namespace ergoswarm
