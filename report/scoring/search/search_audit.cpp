#include "ergoswarm/report/scoring/search/search_audit.h"

#include <utility>

#include "ergoswarm/report/scoring/median.h"
#include "ergoswarm/report/tidy_time.h"

namespace ergoswarm {
namespace {

void sum_up_hidden_targets(double end_s, SearchSummary& summary) {
  std::vector<double> times_s;
  double found = 0;
  for (const SearchSummary::Hidden& target : summary.hidden) {
    times_s.push_back(target.found_s.value_or(tidy_s(end_s)));
    found += target.found_s ? 1 : 0;
  }
  if (times_s.empty()) return;
  summary.time_to_find_s = median_of(times_s);
  summary.found_share = found / static_cast<double>(times_s.size());
}

}  // namespace

SearchAudit::SearchAudit(const v1::Mission& mission, const Options& options)
    : mission_(mission), options_(options), hidden_(Drifters::hidden_in(mission)), book_(mission) {
  if (!mission.search().has_localise()) seen_.emplace(mission, options.end_s);
}

void SearchAudit::add(const v1::Telemetry& row) {
  book_.add(row);
  if (seen_) seen_->add(row);
  if (!row.status().has_estimate() || hidden_.size() == 0) return;
  const v1::Estimate& estimate = row.status().estimate();
  errors_m_[step_at(mission_, row.time_s())].add(
      (Spot(estimate.x(), estimate.y()) - hidden_.at(0, row.time_s())).norm());
}

SearchAudit::Outcome SearchAudit::finish() {
  Outcome outcome{{.hidden = hidden_targets(), .discoveries = book_.discoveries()}};
  SearchSummary& summary = outcome.summary;
  if (seen_) {
    ProbabilitySeen::Curve curve = seen_->finish();
    summary.probability_seen = curve.history.value.back();
    if (curve.half_s) summary.half_seen_s = tidy_s(*curve.half_s);
    outcome.probability_seen = std::move(curve.history);
    sum_up_hidden_targets(options_.end_s, summary);
  }
  for (const auto& [step, error_m] : errors_m_) {
    summary.localisation_error_m = error_m.value();
    outcome.localisation_error.add(time_of(mission_, step), error_m.value().value_or(0));
  }
  return outcome;
}

std::vector<SearchSummary::Hidden> SearchAudit::hidden_targets() const {
  if (!options_.was_flown) return {};
  std::vector<SearchSummary::Hidden> targets(hidden_.size());
  for (int index = 0; index < hidden_.size(); ++index) targets[index].start = hidden_.at(index, 0);
  for (const v1::Find& find : book_.finds()) {
    if (find.is_simulated() && find.object() >= 1 && find.object() <= targets.size())
      targets[find.object() - 1].found_s = tidy_s(find.time_s());
  }
  return targets;
}

}  // namespace ergoswarm
