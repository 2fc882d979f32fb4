#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <fmt/format.h>

// Amounts, as messages give them.
namespace ergoswarm {

[[nodiscard]] inline std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

[[nodiscard]] inline std::string percent(double share) {
  return fmt::format("{:.3g}%", 100 * share);
}

[[nodiscard]] inline std::string square_metres(double area) {
  return area < 1e6 ? fmt::format("{:.6g} m^2", area) : fmt::format("{:.6g} km^2", area / 1e6);
}

}  // namespace ergoswarm
