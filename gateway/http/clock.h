#pragma once

#include <chrono>

namespace ergoswarm {

/// The seconds by which a sender says how long its command holds. A restart does not reset them.
[[nodiscard]] inline double gateway_clock_s() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace ergoswarm
