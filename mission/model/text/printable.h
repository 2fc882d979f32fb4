#pragma once

#include <string>
#include <string_view>

namespace ergoswarm {

inline constexpr size_t kLongestShown = 80;

/// Whether the text is valid UTF-8 with no control characters.
[[nodiscard]] bool is_printable(std::string_view text);

/// The longest start of the text that fits in `bytes` and splits no character.
[[nodiscard]] std::string_view clipped(std::string_view text, size_t bytes);

/// A user's text as a message can repeat it: short, on one line, and harmless to a terminal.
[[nodiscard]] std::string shown(std::string_view text);

/// The same for a sentence from another program, which is cut only if it is very long or
/// unprintable.
[[nodiscard]] std::string shown_whole(std::string_view text);

/// What another machine said, cut to a line's length and with no control characters.
[[nodiscard]] std::string harmless(std::string_view text);

}  // namespace ergoswarm
