#pragma once

#include <cmath>
#include <cstdint>

#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// The steps in which one agent publishes and replans.
///
/// Turns are spread evenly over the period, so that each agent answers the plans of those before it
/// instead of all rushing to mend the same error. Where agents' steps are not aligned, their turns
/// fall at random, and Forecast::share_to_mend() makes up for it.
class Turns {
 public:
  Turns(const Scenario& scenario, std::uint32_t agent, double period_s)
      : agent_(agent),
        steps_per_period_(period_s / scenario.mission().time_step_s()),
        phase_(static_cast<double>(agent) / scenario.team_size()),
        turns_per_replan_((scenario.team_size() - 1) / kMostReplansPerPeriod + 1) {}

  [[nodiscard]] bool publishes(std::int64_t step) const { return before(step + 1) > before(step); }

  [[nodiscard]] bool replans(std::int64_t step) const {
    return publishes(step) && (before(step) + agent_) % turns_per_replan_ == 0;
  }

 private:
  /// A replan reads every teammate's record. In a large team the round takes several periods, which
  /// bounds each agent's work, and the number who answer the same error at once.
  static constexpr std::int64_t kMostReplansPerPeriod = 128;

  [[nodiscard]] std::int64_t before(std::int64_t step) const {
    return std::llround(std::ceil(static_cast<double>(step) / steps_per_period_ - phase_ - 1e-9));
  }

  std::uint32_t agent_;
  double steps_per_period_;
  double phase_;
  std::int64_t turns_per_replan_;
};

}  // namespace ergoswarm
