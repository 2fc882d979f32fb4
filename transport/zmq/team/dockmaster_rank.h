#pragma once

#include <tuple>

#include "ergoswarm/proto/wire.pb.h"

namespace ergoswarm {

/// Whether agents that hear both deal with the first. The one that opened last has waited for the
/// other's permits to lapse, so only it knows who holds which place.
[[nodiscard]] inline bool outranks(const v1::Dockmaster& one, const v1::Dockmaster& other) {
  const auto rank = [](const v1::Dockmaster& master) {
    return std::tuple(master.has_open_since_s(), master.open_since_s(), master.process());
  };
  return rank(one) > rank(other);
}

}  // namespace ergoswarm
