#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/sim/experiments/sweep/plan.h"

namespace ergoswarm {

/// The mission of each run of a sweep. The file is read once, so editing it meanwhile is safe.
class SweepMissions {
 public:
  /// Seeds count up from the mission's. Throws BadInput unless every combination can be flown.
  SweepMissions(const std::filesystem::path& file, Overrides overrides,
                std::vector<Variation> variations, std::uint64_t seeds);

  [[nodiscard]] const SweepPlan& plan() const { return plan_; }

  /// Any thread may call it.
  [[nodiscard]] v1::Mission mission(size_t run) const;

 private:
  [[nodiscard]] v1::Mission load(size_t combination, std::optional<std::uint64_t> seed) const;

  std::string source_name_;
  std::string yaml_;
  Overrides overrides_;
  SweepPlan plan_;
};

}  // namespace ergoswarm
