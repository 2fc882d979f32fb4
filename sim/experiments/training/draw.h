#pragma once

#include <cmath>
#include <random>

namespace ergoswarm {

/// Uniformly. The standard library's distributions draw differently from one make to the next.
[[nodiscard]] inline double draw_between(double least, double most, std::mt19937_64& random) {
  return std::lerp(least, most, static_cast<double>(random() >> 11) * 0x1p-53);
}

}  // namespace ergoswarm
