#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "ergoswarm/report/scoring/agent_tally.h"
#include "ergoswarm/report/scoring/search/find_book.h"
#include "ergoswarm/report/scoring/search/probability_seen.h"

namespace ergoswarm {

/// How a search went.
class SearchAudit {
 public:
  struct Options {
    double end_s = 0;
    /// An offline plan was never flown, so it had no chance to find hidden targets.
    bool was_flown = true;
  };

  struct Outcome {
    SearchSummary summary;
    History probability_seen;
    History localisation_error;
  };

  /// Keeps a reference to the mission, which must have a search.
  SearchAudit(const v1::Mission& mission, const Options& options);

  /// Each agent's rows must come in order.
  void add(const v1::Telemetry& row);

  [[nodiscard]] Outcome finish();

 private:
  [[nodiscard]] std::vector<SearchSummary::Hidden> hidden_targets() const;

  const v1::Mission& mission_;
  Options options_;
  Drifters hidden_;
  FindBook book_;
  std::optional<ProbabilitySeen> seen_;
  /// By step.
  std::map<std::int64_t, Mean> errors_m_;
};

}  // namespace ergoswarm
