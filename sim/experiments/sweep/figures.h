#pragma once

#include <array>
#include <optional>
#include <string>

#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// Something that a sweep measures in every run: a column of its table and a chart on its page.
struct Figure {
  const char* id;
  const char* label;
  bool log_scale;
  std::optional<double> (*of)(const RunSummary&);
};

/// Only time spent covering counts, so that deaths do not make the survivors look quiet.
inline std::optional<double> bytes_per_agent_s(const RunSummary& run) {
  double agent_s = 0;
  for (const AgentSummary& agent : run.agents) agent_s += agent.covered_s;
  if (agent_s == 0) return std::nullopt;
  return static_cast<double>(run.bytes_sent) / agent_s;
}

inline std::optional<double> violations_of_both_limits(const RunSummary& run) {
  return static_cast<double>(run.separation.violations + run.clearance.violations);
}

inline constexpr std::array kFigures = {
    Figure{"settled_metric", "Settled metric", true,
           [](const RunSummary& run) { return run.settled_metric; }},
    Figure{"ergodic_metric", "Final metric", true,
           [](const RunSummary& run) { return run.ergodic_metric; }},
    Figure{"bytes_per_agent_s", "Sent by an agent (B/s)", false, bytes_per_agent_s},
    Figure{"age_of_information_s", "Age of information (s)", false,
           [](const RunSummary& run) { return run.age_of_information_s; }},
    Figure{"disagreement", "Disagreement", true,
           [](const RunSummary& run) { return run.disagreement; }},
    Figure{"least_separation_m", "Least separation (m)", false,
           [](const RunSummary& run) { return run.separation.least_m(); }},
    Figure{"least_clearance_m", "Least clearance (m)", false,
           [](const RunSummary& run) { return run.clearance.least_m(); }},
    Figure{"violations", "Violations", false, violations_of_both_limits},
    Figure{"filter_acted_share", "Filter acted (share of steps)", false,
           [](const RunSummary& run) { return run.filter.share(); }},
    Figure{"sensed_share", "Target sensed (share)", false,
           [](const RunSummary& run) { return run.sensed_share; }},
};

/// All that a sweep keeps of one run.
struct RunResult {
  std::string simd_target;
  /// In the order of kFigures; absent if it could not be measured.
  std::array<std::optional<double>, kFigures.size()> figures;
};

}  // namespace ergoswarm
