#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/sim/experiments/training/comparison.h"

namespace ergoswarm {

struct TrainingOptions {
  /// One of band_forms(). By default the first.
  std::optional<std::string> form;
  /// To learn from, each flown twice. A tenth as many more are for the check.
  size_t targets = 640;
  /// Drills at a time, which does not change the result.
  std::optional<size_t> jobs;
};

struct Training {
  /// A band for each group. Absent if it was stopped before it had learned anything.
  std::optional<Allocation> allocation;
  /// No bands, `auto` and what was learned, on targets that it did not learn from. Empty if it was
  /// stopped.
  std::vector<Contender> check;
};

/// Learns bands for the mission's groups, and shows progress. Unless it is stopped, the result is
/// whichever did best in the check. Throws BadInput for options that it cannot follow.
[[nodiscard]] Training train_bands(const Drills& drills, const TrainingOptions& options,
                                   const std::function<bool()>& stop_requested);

}  // namespace ergoswarm
