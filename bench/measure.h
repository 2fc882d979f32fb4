#pragma once

#include <ctime>

namespace ergoswarm {

/// A mission's default.
inline constexpr double kTimeStep = 0.1;

/// The processor time that some work takes, which other programs on the machine hardly change.
template <typename Work>
double cpu_seconds(Work&& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

}  // namespace ergoswarm
