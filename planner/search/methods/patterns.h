#pragma once

#include <vector>

#include "ergoswarm/planner/search/methods/search_method.h"

// The patterns that searchers fly by hand. Each keeps to the ground where the prior has any mass
// to speak of, and is shared out over the team.
namespace ergoswarm::search {

/// 1 in the fewest cells that hold 99% of the prior once it has spread by that variance, and 0 in
/// the rest.
[[nodiscard]] Field likely_ground(const Atlas& atlas, double spread_m2);

struct Lap {
  const Problem& problem;
  const Field& likely;
  int number = 0;
  Spot from;
  std::uint64_t seed = 0;
};

/// Each gives one agent's waypoints for one lap.
[[nodiscard]] std::vector<Spot> lawnmower_lap(const Lap& lap);
[[nodiscard]] std::vector<Spot> spiral_lap(const Lap& lap);
[[nodiscard]] std::vector<Spot> random_lap(const Lap& lap);

}  // namespace ergoswarm::search
