#include "ergoswarm/mission/load/yaml/spelling.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <vector>

#include <fmt/format.h>

namespace ergoswarm {
namespace {

constexpr size_t kLongestShown = 80;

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

// Insertions, deletions, replacements and swaps of neighbours each count one. Case is ignored.
size_t edit_distance(std::string_view from, std::string_view to) {
  const auto same = [&](size_t i, size_t j) {
    return std::tolower(static_cast<unsigned char>(from[i - 1])) ==
           std::tolower(static_cast<unsigned char>(to[j - 1]));
  };
  std::vector cost(from.size() + 1, std::vector<size_t>(to.size() + 1));
  for (size_t i = 0; i <= from.size(); ++i) {
    for (size_t j = 0; j <= to.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min(
          {cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

// As "speed" is of "max_speed".
bool is_part_of(std::string_view part, std::string_view whole) {
  return part.size() >= 3 && whole.find(part) != std::string_view::npos;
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

std::string alternatives(std::span<const std::string_view> words) {
  if (words.size() < 2) return fmt::format("{}", fmt::join(words, ""));
  return fmt::format("{} or {}", fmt::join(words.first(words.size() - 1), ", "), words.back());
}

std::optional<std::string_view> nearest(std::string_view word,
                                        std::span<const std::string_view> known) {
  word = clipped(word, kLongestShown);
  std::optional<std::string_view> best;
  size_t best_distance = 0;
  for (const std::string_view candidate : known) {
    const size_t distance = edit_distance(word, candidate);
    const bool close = 2 * distance <= std::max(word.size(), candidate.size()) ||
                       is_part_of(word, candidate) || is_part_of(candidate, word);
    if (close && (!best || distance < best_distance)) {
      best = candidate;
      best_distance = distance;
    }
  }
  return best;
}

}  // namespace ergoswarm
