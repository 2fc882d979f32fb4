#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Bands for a whole team, and where they came from in words.
struct Allocation {
  std::vector<v1::Band> bands;
  std::string source;
};

/// Replaces the mission's bands. It has a coordinator afterwards.
void set_bands(v1::Mission& mission, const Allocation& allocation);

/// A way to allocate bands that needs only the mission's area, agents, planner and seed.
struct BandRule {
  std::string_view name;
  Allocation (*allocate)(const v1::Mission&);
};

/// The first is the default.
[[nodiscard]] std::span<const BandRule> band_rules();

/// The weights of one of `count` even bands, from 0 for the longest waves.
[[nodiscard]] Coefficients even_band(const Basis& basis, size_t index, size_t count);

}  // namespace ergoswarm
