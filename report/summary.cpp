#include "ergoswarm/report/summary.h"

#include <fmt/core.h>

#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

RunSummary summarise(const std::filesystem::path& recording) {
  return analyse(Recording(recording)).summary;
}

std::string summary_text(const RunSummary& summary) {
  const auto metric = [](const std::optional<double>& value) {
    return value ? fmt::format("{:.3e}", *value) : "not measured";
  };
  return fmt::format(
      "mission         {}, seed {}\n"
      "time            {:.12g} of {:.12g} s{}\n"
      "agents          {}\n"
      "ergodic metric  {}\n"
      "settled metric  {}\n",
      summary.name, summary.seed, summary.end_s, summary.duration_s,
      summary.complete ? "" : ", not complete", summary.agents.size(),
      metric(summary.ergodic_metric), metric(summary.settled_metric));
}

}  // namespace ergoswarm
