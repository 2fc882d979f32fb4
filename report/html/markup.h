#pragma once

#include <string>
#include <string_view>

namespace ergoswarm {

/// Text as it stands in HTML or XML. Control characters, which XML forbids, become spaces.
[[nodiscard]] inline std::string markup_text(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    if (letter == '&') {
      result += "&amp;";
    } else if (letter == '<') {
      result += "&lt;";
    } else if (letter == '>') {
      result += "&gt;";
    } else {
      result += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return result;
}

}  // namespace ergoswarm
