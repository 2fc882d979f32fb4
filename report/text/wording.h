#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace ergoswarm {

/// Never rounds a part up to the whole.
[[nodiscard]] inline std::string percent_text(double share) {
  return fmt::format("{:.3g}%", share < 1 ? std::min(100 * share, 99.9) : 100);
}

/// A list that stays short, however large the team.
[[nodiscard]] inline std::string first_few(std::vector<std::string> parts) {
  constexpr size_t kMostNamed = 8;
  if (const size_t all = parts.size(); all > kMostNamed) {
    parts.resize(kMostNamed);
    parts.push_back(fmt::format("and {} more in summary.json", all - kMostNamed));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace ergoswarm
