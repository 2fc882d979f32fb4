#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace ergoswarm {

/// Whether the text is valid UTF-8 with no control characters.
[[nodiscard]] bool is_printable(std::string_view text);

/// The longest start of the text that fits in `bytes` and splits no character.
[[nodiscard]] std::string_view clipped(std::string_view text, size_t bytes);

/// A user's text as a message can repeat it: short, on one line, and harmless to a terminal.
[[nodiscard]] std::string shown(std::string_view text);

/// "a, b or c"
[[nodiscard]] std::string alternatives(std::span<const std::string_view> words);

/// The known word that was most likely meant, if any is close.
[[nodiscard]] std::optional<std::string_view> nearest(std::string_view word,
                                                      std::span<const std::string_view> known);

}  // namespace ergoswarm
