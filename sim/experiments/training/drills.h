#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/bands/band_rules.h"
#include "ergoswarm/sim/experiments/parallel.h"

namespace ergoswarm {

/// A drill is a user's mission with no bands, a seed of its own and a random target.
class Drills {
 public:
  /// Drills for different purposes never share a seed, whatever the mission's is.
  enum class Purpose : std::uint8_t { kLearning, kChecking, kComparing };

  /// Reads the file once. Throws BadInput unless the mission can be flown.
  Drills(const std::filesystem::path& file, Overrides overrides);

  /// With the user's seed, and no target.
  [[nodiscard]] const v1::Mission& pattern() const { return pattern_; }

  /// Any thread may call it.
  [[nodiscard]] v1::Mission drill(Purpose purpose, std::uint64_t index) const;

 private:
  [[nodiscard]] v1::Mission load(std::optional<std::uint64_t> seed) const;

  std::string source_name_;
  std::string yaml_;
  Overrides overrides_;
  v1::Mission pattern_;
};

/// As `sim` would report them.
struct DrillScore {
  double ergodic = 0;
  double settled = 0;
  /// The share of the target. Absent unless it was asked for and some agent has a sensor.
  std::optional<double> seen;
};

enum class Scoring : std::uint8_t { kMetricsOnly, kAlsoSeen };

/// Simulates a drill with those bands. Absent if it was told not to carry on.
[[nodiscard]] std::optional<DrillScore> fly_drill(v1::Mission drill, const Allocation& allocation,
                                                  Scoring scoring, const CarryOn& carry_on);

}  // namespace ergoswarm
