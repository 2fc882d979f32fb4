#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "ergoswarm/report/scoring/energy/spells.h"

namespace ergoswarm {

/// How many agents were doing what, over steps in which that did not change.
struct HeadCount {
  /// Both are included.
  std::int64_t first = 0;
  std::int64_t last = 0;
  std::uint32_t alive = 0;
  std::uint32_t covering = 0;
  std::uint32_t resting = 0;
  std::uint32_t advised = 0;
  /// For each station.
  std::vector<std::uint32_t> charging;

  [[nodiscard]] std::int64_t steps() const { return last - first + 1; }
};

/// Visits the steps from 0 to `last_step` in order. The spells are the whole team's, in any order.
void count_heads(const std::vector<Spell>& spells, size_t stations, std::int64_t last_step,
                 const std::function<void(const HeadCount&)>& visit);

}  // namespace ergoswarm
