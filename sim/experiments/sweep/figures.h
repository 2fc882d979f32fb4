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
  /// Few missions have it, so it is left out unless some run measured it.
  bool is_rare = false;
};

/// Not over the whole run, so that deaths do not make the survivors look quiet. An agent that is
/// away to charge still talks.
inline std::optional<double> bytes_per_agent_s(const RunSummary& run) {
  double agent_s = 0;
  for (const AgentSummary& agent : run.agents) agent_s += agent.covered_s;
  if (run.energy) agent_s += run.energy->team.off_duty_s();
  if (agent_s == 0) return std::nullopt;
  return static_cast<double>(run.bytes_sent) / agent_s;
}

inline std::optional<double> violations_of_both_limits(const RunSummary& run) {
  return static_cast<double>(run.separation.violations + run.clearance.violations);
}

/// `Of` takes an Energy, and gives a number.
template <typename Of>
constexpr Figure energy_figure(const char* id, const char* label, Of /*of*/) {
  const auto of_run = [](const RunSummary& run) -> std::optional<double> {
    if (!run.energy) return std::nullopt;
    return Of()(*run.energy);
  };
  return {id, label, false, of_run, true};
}

template <std::optional<double> SearchSummary::*Field>
constexpr Figure search_figure(const char* id, const char* label) {
  const auto of_run = [](const RunSummary& run) {
    return run.search ? (*run.search).*Field : std::nullopt;
  };
  return {id, label, false, of_run, true};
}

/// A run that never sees half counts in full, or medians over seeds would flatter a poor method.
inline std::optional<double> half_seen_or_end_s(const RunSummary& run) {
  if (!run.search || !run.search->probability_seen) return std::nullopt;
  return run.search->half_seen_s.value_or(run.end_s);
}

/// So many come first, as they are what a search is judged by.
inline constexpr size_t kSearchFigures = 5;

inline constexpr std::array kFigures = {
    search_figure<&SearchSummary::probability_seen>("probability_seen", "Probability seen (share)"),
    Figure{"half_seen_s", "Half seen by (s)", false, half_seen_or_end_s, true},
    search_figure<&SearchSummary::time_to_find_s>("time_to_find_s", "Time to find (s)"),
    search_figure<&SearchSummary::found_share>("found_share", "Targets found (share)"),
    search_figure<&SearchSummary::localisation_error_m>("localisation_error_m",
                                                        "Localisation error (m)"),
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
    energy_figure("least_charge", "Least charge (share)",
                  [](const Energy& energy) {
                    return energy.team.least ? std::optional(energy.team.least->charge)
                                             : std::nullopt;
                  }),
    energy_figure("under_reserve_s", "Under reserve (s)",
                  [](const Energy& energy) { return energy.team.under_reserve.total_s; }),
    energy_figure("stranded", "Stranded", [](const Energy& energy) { return energy.stranded(); }),
    energy_figure("overbooked_s", "Overbooked (s)",
                  [](const Energy& energy) { return energy.overbooked_s(); }),
    energy_figure("waiting_s", "Waiting for a slot (s)",
                  [](const Energy& energy) { return energy.team.mode_s[v1::MODE_WAIT]; }),
    energy_figure("fewest_covering", "Fewest covering",
                  [](const Energy& energy) { return energy.covering.fewest; }),
    energy_figure("mean_covering", "Mean covering",
                  [](const Energy& energy) { return energy.covering.mean; }),
    energy_figure("under_min_active_s", "Under min_active (s)",
                  [](const Energy& energy) { return energy.covering.too_few.total_s; }),
    Figure{"advised_share", "Advice in force (share)", false,
           [](const RunSummary& run) { return run.advised_share; }, true},
};

/// All that a sweep keeps of one run.
struct RunResult {
  std::string simd_target;
  /// In the order of kFigures; absent if it could not be measured.
  std::array<std::optional<double>, kFigures.size()> figures;
};

}  // namespace ergoswarm
