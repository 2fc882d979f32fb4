#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace ergoswarm {

/// The moment at which a distance was least.
struct Closest {
  double distance_m = 0;
  double time_s = 0;
  /// One for a clearance and two for a separation, by their places in the mission.
  std::vector<std::uint32_t> agents;
};

/// How a run kept its separation, or its clearance.
struct Margin {
  double limit_m = 0;
  /// Absent if there was nothing to measure.
  std::optional<Closest> least;
  std::optional<Closest> least_not_exempt;
  /// The steps of one agent, or of one pair, that went under the limit and were not exempt.
  std::uint64_t violations = 0;

  [[nodiscard]] std::optional<double> least_m() const {
    return least ? std::optional(least->distance_m) : std::nullopt;
  }
};

}  // namespace ergoswarm
