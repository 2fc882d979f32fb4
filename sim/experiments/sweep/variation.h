#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm {

/// A key of the mission and the values, in YAML, that a sweep gives it.
struct Variation {
  std::string key;
  std::vector<std::string> values;

  bool operator==(const Variation&) const = default;
};

/// Reads `KEY=A,B,C`. Commas inside brackets, braces or quotes do not split. Throws BadInput.
[[nodiscard]] Variation parse_variation(std::string_view text);

}  // namespace ergoswarm
