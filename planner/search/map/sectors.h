#pragma once

#include "ergoswarm/planner/search/map/grid.h"

namespace ergoswarm::search {

[[nodiscard]] Spot centroid(const Grid& grid, const Field& density);

/// Cuts a density like a cake, into so many slices of equal mass. Each cell gets its slice's
/// number.
[[nodiscard]] Eigen::ArrayXXi sectors(const Grid& grid, const Field& density, int count);

}  // namespace ergoswarm::search
