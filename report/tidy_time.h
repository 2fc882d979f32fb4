#pragma once

#include <cmath>

namespace ergoswarm {

/// Hides the rounding of step × time_step, and of sums of those.
[[nodiscard]] inline double tidy_s(double time_s) { return std::round(time_s * 1e6) / 1e6; }

}  // namespace ergoswarm
