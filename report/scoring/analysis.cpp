#include "ergoswarm/report/scoring/analysis.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/scoring/agent_tally.h"
#include "ergoswarm/report/scoring/median.h"
#include "ergoswarm/report/scoring/safety/safety_audit.h"
#include "ergoswarm/report/scoring/scorer.h"
#include "ergoswarm/report/scoring/search/search_audit.h"
#include "ergoswarm/report/scoring/sensed_target.h"

namespace ergoswarm {
namespace {

// The mean Fourier metric between the agents' views and their mean view, at each status step. That
// is a weighted variance, so Welford's update gives it without keeping the views.
class Disagreement {
 public:
  explicit Disagreement(const v1::Mission& mission)
      : mission_(mission), basis_(view_basis(mission)) {}

  void add(const v1::Telemetry& row) {
    const auto& reported = row.status().view();
    if (reported.size() != basis_.size()) return;
    const Coefficients view =
        Eigen::Map<const Eigen::VectorXf>(reported.data(), reported.size()).cast<double>();

    Spread& spread =
        steps_.try_emplace(step_at(mission_, row.time_s()), Spread{.mean = view}).first->second;
    const Coefficients offset = view - spread.mean;
    spread.mean += offset / ++spread.views;
    spread.squares += basis_.weights().dot(offset.cwiseProduct(view - spread.mean));
  }

  [[nodiscard]] History history() const {
    History history;
    for (const auto& [step, spread] : steps_) {
      if (spread.views >= 2) history.add(time_of(mission_, step), spread.squares / spread.views);
    }
    return history;
  }

 private:
  struct Spread {
    Coefficients mean;
    double squares = 0;
    int views = 0;
  };

  const v1::Mission& mission_;
  Basis basis_;
  std::map<std::int64_t, Spread> steps_;
};

// Not the mean, which the empty view of an agent that has just started would swamp.
std::optional<double> median_after(const History& history, double time_s) {
  std::vector<double> values;
  for (size_t i = 0; i < history.value.size(); ++i) {
    if (history.time_s[i] > time_s) values.push_back(history.value[i]);
  }
  return median_of(std::move(values));
}

RunSummary describe_run(const Recording& recording) {
  const v1::Mission& mission = recording.mission();
  if (recording.header().has_solve()) {
    return {.name = mission.name(),
            .kind = "plan",
            .seed = mission.seed(),
            .duration_s = mission.duration_s(),
            .method = recording.header().solve().optimiser(),
            .scheme = "none",
            .solve = recording.header().solve()};
  }
  return {.name = mission.name(),
          .kind = recording.header().live() ? "run" : "sim",
          .seed = mission.seed(),
          .duration_s = mission.duration_s(),
          .method = mission.planner().method(),
          .scheme = mission.comms().scheme()};
}

// What the second pass over the rows must know before it starts.
struct Timing {
  std::vector<Cadence> cadences;
  double latest_s = 0;
  double lateness_s = 0;

  void add(const v1::Telemetry& row) {
    cadences[row.agent()].add(row.time_s());
    latest_s = std::max(latest_s, row.time_s());
    lateness_s = std::max(lateness_s, latest_s - row.time_s());
  }
};

// The first pass.
Timing tally(const Recording& recording, Analysis& analysis) {
  const auto& members = recording.mission().agents();
  std::vector<AgentTally> agents(members.begin(), members.end());
  Timing timing{std::vector<Cadence>(agents.size())};
  Disagreement disagreement(recording.mission());
  Mean age_s;

  const Recording::Outcome outcome = recording.replay({
      .row =
          [&](const v1::Telemetry& row) {
            agents[row.agent()].add(row);
            timing.add(row);
            disagreement.add(row);
            analysis.tasks.add(row);
            analysis.has_battery = analysis.has_battery || row.has_battery();
            const v1::Status& status = row.status();
            if (status.has_age_of_information_s()) age_s.add(status.age_of_information_s());
          },
      .overlap = [&](const v1::Telemetry& row) { agents[row.agent()].add(row); },
      .note =
          [&](const auto& note) {
            analysis.notes.push_back({note.time_s(), note.text()});
          },
      .order = [&](const v1::Order& order) { analysis.tasks.add(order); },
  });

  RunSummary& summary = analysis.summary;
  summary.complete = outcome.complete;
  summary.skipped_entries = outcome.skipped_entries;
  summary.age_of_information_s = age_s.value();
  for (const AgentTally& agent : agents) {
    const AgentSummary& totals = summary.agents.emplace_back(agent.summary());
    summary.bytes_sent += totals.bytes_sent;
    summary.filter.acted += totals.filter.acted;
    summary.filter.all += totals.filter.all;
    if (const std::optional<double> since_s = agent.twin_since_s()) {
      analysis.notes.push_back({*since_s, "two agents are running as " + totals.name});
    }
  }
  analysis.disagreement = disagreement.history();
  return timing;
}

void take_replaced_tasks(Analysis& analysis, SafetyAudit& audit) {
  analysis.summary.replaced_tasks = analysis.tasks.replaced_tasks();
  std::set<std::uint64_t> seen{0};
  for (const ReplacedTask& task : analysis.summary.replaced_tasks) {
    const std::uint64_t version = task.versions.keep_outs;
    if (!seen.insert(version).second) continue;
    if (const auto mission = analysis.tasks.mission_under({.keep_outs = version})) {
      audit.add_keep_outs(version, task.from_s, free_space(*mission));
    } else {
      analysis.notes.push_back(
          {task.from_s,
           "keep-outs that the recording lacks; clearance is from the boundary alone"});
    }
  }
}

void take_findings(SafetyFindings findings, Analysis& analysis) {
  RunSummary& summary = analysis.summary;
  summary.separation = findings.separation;
  summary.clearance = findings.clearance;
  analysis.separation = std::move(findings.separation_history);
  analysis.clearance = std::move(findings.clearance_history);
  for (size_t agent = 0; agent < summary.agents.size(); ++agent) {
    summary.agents[agent].recovering_s = findings.recovering_s[agent];
    summary.agents[agent].trespass_s = findings.trespass_s[agent];
  }
  for (const auto& [agent, from_s, to_s] : findings.recoveries) {
    analysis.notes.push_back({from_s, fmt::format("{} recovering, and exempt, for {:.6g} s",
                                                  summary.agents[agent].name, to_s - from_s)});
  }
  if (const std::uint64_t more = findings.recovery_count - findings.recoveries.size(); more > 0) {
    analysis.notes.push_back(
        {findings.recoveries.back().from_s,
         fmt::format("recoveries from here on, listed only in trajectories.csv: {}", more)});
  }
}

void take_findings(EnergyFindings findings, Analysis& analysis) {
  analysis.summary.energy = std::move(findings.energy);
  analysis.summary.advised_share = findings.advised_share;
  analysis.columns = std::move(findings.columns);
}

void take_findings(SearchAudit::Outcome outcome, Analysis& analysis) {
  analysis.summary.search = std::move(outcome.summary);
  analysis.probability_seen = std::move(outcome.probability_seen);
  analysis.localisation_error = std::move(outcome.localisation_error);
}

}  // namespace

Analysis analyse(const Recording& recording) {
  Analysis analysis{.summary = describe_run(recording), .tasks = TaskLog(recording.mission())};
  const v1::Mission& mission = recording.mission();
  const Timing timing = tally(recording, analysis);
  Scorer scorer(mission, timing.cadences);
  SafetyAudit audit(mission, {.lateness_s = timing.lateness_s, .end_s = timing.latest_s});
  take_replaced_tasks(analysis, audit);
  std::optional<SensedTarget> sensed;
  if (SensedTarget::applies_to(mission)) sensed.emplace(mission, timing.latest_s);
  std::optional<EnergyAudit> energy;
  if (EnergyAudit::applies_to(mission)) {
    energy.emplace(mission, EnergyAudit::Options{timing.latest_s, recording.header().live()});
  }
  std::optional<SearchAudit> search;
  if (mission.has_search())
    search.emplace(mission, SearchAudit::Options{timing.latest_s, !recording.header().has_solve()});
  recording.replay({.row = [&](const v1::Telemetry& row) {
    scorer.add(row.agent(), to_track_row(row));
    audit.add(row);
    if (sensed) sensed->add(row);
    if (energy) energy->add(row);
    if (search) search->add(row);
  }});
  take_findings(audit.finish(), analysis);
  if (energy) take_findings(energy->findings(), analysis);
  if (search) take_findings(search->finish(), analysis);
  std::ranges::stable_sort(analysis.notes, {}, &Analysis::Note::time_s);

  RunSummary& summary = analysis.summary;
  if (summary.solve) summary.filter = {};
  summary.end_s = scorer.end_s();
  summary.disagreement = median_after(analysis.disagreement, summary.end_s / 2);
  if (const std::optional<Metrics> metrics = scorer.metrics()) {
    summary.ergodic_metric = metrics->ergodic;
    summary.settled_metric = metrics->settled;
    analysis.metric = metrics->history;
  }
  if (sensed) {
    analysis.sensed = sensed->history();
    summary.sensed_share = analysis.sensed.value.back();
  }
  return analysis;
}

}  // namespace ergoswarm
