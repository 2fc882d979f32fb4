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

/// The rule `auto`: long waves for agents that sweep the ground fast and broadly, and short ones
/// for the slow and fine. A team of like agents gets no bands.
[[nodiscard]] Allocation bands_by_ability(const v1::Mission& mission);

/// A way to allocate bands that needs only the mission's area, agents, planner and seed.
struct BandRule {
  std::string_view name;
  Allocation (*allocate)(const v1::Mission&);
};

/// The first is the default.
[[nodiscard]] std::span<const BandRule> band_rules();

/// The weights of one of the `count` bands that `auto` cuts the spectrum into, from 0 for the
/// longest waves, for agents that are that share of the team.
[[nodiscard]] Coefficients standard_band(const Basis& basis, size_t index, size_t count,
                                         double share_of_team);

}  // namespace ergoswarm
