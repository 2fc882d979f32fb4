#pragma once

#include <cstdint>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A target's density seen from above. An area with one axis has one row.
struct TargetPicture {
  int columns = 1;
  int rows = 1;
  /// The deviation of the Gaussian that it is blurred with.
  double blur_cells = 0;
  /// Row by row from the south, with 255 at the peak.
  std::vector<std::uint8_t> values;
};

[[nodiscard]] TargetPicture target_picture(const v1::Mission& mission);

}  // namespace ergoswarm
