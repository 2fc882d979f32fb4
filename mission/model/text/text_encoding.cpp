#include "ergoswarm/mission/model/text/text_encoding.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <string_view>

namespace ergoswarm {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// Without a mark, UTF-16 shows by the zero byte in each of its ASCII characters.
std::optional<std::endian> utf16_order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return std::endian::little;
  if (bytes.starts_with("\xFE\xFF")) return std::endian::big;

  constexpr size_t kSampledUnits = 512;
  const size_t units = std::min(bytes.size() / 2, kSampledUnits);
  std::array<size_t, 2> zeros{};
  for (size_t at = 0; at < 2 * units; ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  if (zeros[1] > zeros[0] + units / 4) return std::endian::little;
  if (zeros[0] > zeros[1] + units / 4) return std::endian::big;
  return std::nullopt;
}

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> kLeads = {0x00, 0xC0, 0xE0, 0xF0};
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[trailing] | code >> 6 * trailing);
  for (int left = trailing - 1; left >= 0; --left) {
    text += static_cast<char>(0x80 | (code >> 6 * left & 0x3F));
  }
}

std::string from_utf16(std::string_view bytes, std::endian order) {
  const size_t high = order == std::endian::big ? 0 : 1;
  const auto unit = [&](size_t index) -> char32_t {
    return static_cast<unsigned char>(bytes[2 * index + high]) << 8 |
           static_cast<unsigned char>(bytes[2 * index + 1 - high]);
  };
  const size_t units = bytes.size() / 2;
  std::string text;
  text.reserve(units);
  for (size_t index = 0; index < units; ++index) {
    char32_t code = unit(index);
    if ((code & 0xFC00) == 0xD800 && index + 1 < units && (unit(index + 1) & 0xFC00) == 0xDC00) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(++index) & 0x3FF));
    } else if ((code & 0xF800) == 0xD800) {
      code = kReplacement;
    }
    append_utf8(text, code);
  }
  if (bytes.size() % 2 != 0) append_utf8(text, kReplacement);
  return text;
}

}  // namespace

std::string to_utf8(std::string bytes) {
  if (const auto order = utf16_order(bytes)) bytes = from_utf16(bytes, *order);

  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  size_t kept = 0;
  for (size_t at = bytes.starts_with(kMark) ? kMark.size() : 0; at < bytes.size(); ++at) {
    if (bytes[at] != '\r' || bytes[at + 1] != '\n') bytes[kept++] = bytes[at];
  }
  bytes.resize(kept);
  return bytes;
}

}  // namespace ergoswarm
