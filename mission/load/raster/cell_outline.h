#pragma once

#include <optional>
#include <vector>

#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm {

/// The exact outline of each group of marked cells that join along their sides: its outer ring,
/// anticlockwise, and then its holes, clockwise. Cell (column, row) is `marked[row * columns +
/// column]` and has that point as its lower left corner. Rings may touch others at a corner but
/// never themselves, and turn at every corner. Nothing if there are more than `most_corners`.
[[nodiscard]] std::optional<std::vector<std::vector<Ring>>> outline_cells(
    const std::vector<bool>& marked, int columns, size_t most_corners);

}  // namespace ergoswarm
