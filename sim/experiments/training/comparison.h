#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/sim/experiments/training/drills.h"

namespace ergoswarm {

/// One way to allocate bands, and how it did on each drill.
struct Contender {
  std::string name;
  std::function<Allocation(const v1::Mission&)> allocate;
  std::vector<DrillScore> scores;

  /// One that gives the same bands in every drill.
  [[nodiscard]] static Contender fixed(std::string name, Allocation allocation);

  /// Of a score over the drills. Some targets are ten times as hard as others, and would decide a
  /// plain mean.
  [[nodiscard]] double geometric_mean(double DrillScore::*score) const;
};

struct Contest {
  Drills::Purpose purpose = Drills::Purpose::kComparing;
  size_t targets = 30;
  Scoring scoring = Scoring::kAlsoSeen;
  /// Drills at a time. By default, one for each core that this process may use.
  std::optional<size_t> jobs;
};

/// One for each of band_rules().
[[nodiscard]] std::vector<Contender> rule_contenders();

/// Throws BadInput, naming --targets, if they are too few or too many.
void check_targets(size_t targets);

/// Flies each contender on the same drills, fills in their scores, and shows progress. A stop drops
/// the drills that not all have flown. Throws BadInput if the contest is too large.
void hold_contest(const Drills& drills, const Contest& contest, std::vector<Contender>& contenders,
                  const std::function<bool()>& stop_requested);

/// These two need at least one score. The first contender is the baseline.
[[nodiscard]] std::string comparison_text(const std::vector<Contender>& contenders);
[[nodiscard]] std::string comparison_json(const std::vector<Contender>& contenders);

}  // namespace ergoswarm
