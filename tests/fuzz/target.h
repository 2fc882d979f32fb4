#pragma once

#include <cstdint>
#include <iterator>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ergoswarm::fuzz {

/// A parser, and what acts on its result.
struct Target {
  /// What follows an input's first byte, which is for pick().
  enum class Syntax { kBytes, kText, kFields };

  std::string_view name;
  Syntax syntax;
  /// Returns whether the product took all of the input. Any exception is a fault.
  bool (*feed)(std::string_view input);
  /// Inputs that it takes.
  std::vector<std::string> (*seeds)();
  /// First bytes that make it so slow that most of their mutants are given an A instead.
  std::string_view slow_choices;
};

[[nodiscard]] Target wire_target();
[[nodiscard]] Target orders_target();
[[nodiscard]] Target mavlink_target();
[[nodiscard]] Target mission_target();
[[nodiscard]] Target fence_target();
[[nodiscard]] Target npy_target();
[[nodiscard]] Target csv_target();
[[nodiscard]] Target commands_target();

[[nodiscard]] inline std::vector<Target> all_targets() {
  return {wire_target(),  orders_target(), mavlink_target(), mission_target(),
          fence_target(), npy_target(),    csv_target(),     commands_target()};
}

inline void require(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error("expected that " + claim);
}

/// Takes the input's first byte, of which A stands for the first choice, B for the second and so
/// on.
[[nodiscard]] const auto& pick(std::string_view& input, const auto& choices) {
  if (input.empty()) return choices[0];
  const auto index = static_cast<std::uint8_t>(input[0] - 'A');
  input.remove_prefix(1);
  return choices[index < std::size(choices) ? index : 0];
}

}  // namespace ergoswarm::fuzz
