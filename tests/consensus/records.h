#pragma once

#include <cmath>

#include "ergoswarm/consensus/ledger.h"

namespace ergoswarm {

/// A team in 2-D at 10 modes.
inline RecordRules rules_for(std::uint32_t team_size) {
  return {.team_size = team_size, .coefficients = 100, .peak = 2};
}

/// Coefficients that some path of that many seconds could have.
inline Coefficients integral_over(double seconds) {
  Coefficients integral(100);
  for (int k = 0; k < 100; ++k) integral[k] = seconds * std::cos(k);
  return integral;
}

inline Plan full_plan() { return {{4, 9, 14, 19, 24}, integral_over(1).replicate(1, 5)}; }

/// All the time that a ledger believes an agent to have covered.
inline double seconds_covered(const Ledger& ledger, std::uint32_t agent) {
  double seconds = 0;
  for (const Ledger::Entry& entry : ledger.streams(agent)) seconds += entry.record->integral[0];
  return seconds;
}

}  // namespace ergoswarm
