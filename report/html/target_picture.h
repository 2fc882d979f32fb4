#pragma once

#include <cstdint>
#include <vector>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A target as cut to the free space, seen from above. An area with one axis has one row.
struct TargetPicture {
  int columns = 1;
  int rows = 1;
  /// Row by row from the south: how much of each cell is free, from 0 to 255.
  std::vector<std::uint8_t> free;
  /// Each cell's share of the target.
  std::vector<float> mass;
};

/// With `most_cells` along the longer side of the area's box.
[[nodiscard]] TargetPicture target_picture(const v1::Mission& mission, int most_cells);

/// A sum of the planner's modes over the same cells, seen from above.
struct WavePicture {
  int columns = 1;
  int rows = 1;
  Eigen::ArrayXd values;
};

[[nodiscard]] WavePicture wave_picture(const v1::Mission& mission, const Coefficients& coefficients,
                                       int most_cells);

}  // namespace ergoswarm
