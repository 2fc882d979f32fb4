#pragma once

#include <cmath>
#include <random>

// The standard library's distributions draw differently from one make to the next. These do not.
namespace ergoswarm {

/// Uniformly from 0 to just below 1.
[[nodiscard]] inline double draw_share(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

[[nodiscard]] inline double draw_between(double least, double most, std::mt19937_64& random) {
  return std::lerp(least, most, draw_share(random));
}

}  // namespace ergoswarm
