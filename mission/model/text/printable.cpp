#include "ergoswarm/mission/model/text/printable.h"

#include <array>
#include <bit>
#include <optional>

#include <fmt/core.h>

namespace ergoswarm {
namespace {

bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

// The bytes of the first character, unless it is malformed or a control character.
std::optional<size_t> printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const size_t length = std::countl_one(lead);
  if (length == 0) return lead >= ' ' && lead != 0x7F ? std::optional<size_t>(1) : std::nullopt;
  if (length == 1 || length > 4 || length > text.size()) return std::nullopt;

  char32_t code = lead & 0x7F >> length;
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) return std::nullopt;
    code = code << 6 | (byte & 0x3F);
  }
  // Anything lower is an overlong form or, in two bytes, one of the C1 controls.
  constexpr std::array<char32_t, 3> kLowest = {0xA0, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kLowest[length - 2] || code > 0x10FFFF || surrogate) return std::nullopt;
  return length;
}

}  // namespace

bool is_printable(std::string_view text) {
  while (!text.empty()) {
    const auto length = printable_length(text);
    if (!length) return false;
    text.remove_prefix(*length);
  }
  return true;
}

std::string_view clipped(std::string_view text, size_t bytes) {
  while (bytes > 0 && bytes < text.size() && is_continuation(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

std::string shown(std::string_view text) {
  std::string safe;
  for (std::string_view rest = clipped(text, kLongestShown); !rest.empty();) {
    const auto length = printable_length(rest);
    safe += length ? std::string(rest.substr(0, *length))
                   : fmt::format("\\x{:02X}", static_cast<unsigned char>(rest.front()));
    rest.remove_prefix(length.value_or(1));
  }
  return text.size() > kLongestShown ? safe + "..." : safe;
}

std::string shown_whole(std::string_view text) {
  constexpr size_t kLongest = 400;
  return is_printable(text) && text.size() <= kLongest ? std::string(text) : shown(text);
}

std::string harmless(std::string_view text) {
  constexpr size_t kLongestRemark = 300;
  std::string line(clipped(text, kLongestRemark));
  if (is_printable(line)) return line;
  for (char& character : line) {
    if (character < ' ' || character > '~') character = '?';
  }
  return line;
}

}  // namespace ergoswarm
