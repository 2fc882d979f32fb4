#include "ergoswarm/report/scoring/analysis.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/scoring/scorer.h"

namespace ergoswarm {
namespace {

TrackRow to_track_row(const v1::Telemetry& row) {
  return {row.time_s(), to_point(row.position()), row.mode() == v1::MODE_COVER};
}

class Mean {
 public:
  void add(double value) {
    sum_ += value;
    ++count_;
  }

  [[nodiscard]] std::optional<double> value() const {
    if (count_ == 0) return std::nullopt;
    return sum_ / static_cast<double>(count_);
  }

 private:
  double sum_ = 0;
  std::uint64_t count_ = 0;
};

// One agent's totals. Each incarnation counts from zero and starts a path of its own.
class AgentTally {
 public:
  explicit AgentTally(const v1::Member& member)
      : totals_{.name = member.name(), .group = member.group()} {}

  void add(const v1::Telemetry& row) {
    Incarnation& incarnation = incarnations_[row.incarnation()];
    const TrackRow now = to_track_row(row);
    if (incarnation.last) {
      if (now.time_s <= incarnation.last->time_s) return;
      add_leg(*incarnation.last, now);
    }
    incarnation.last = now;

    if (!row.has_status()) return;
    const v1::Status& status = row.status();
    incarnation.status = status;
    if (status.has_age_of_information_s()) age_s_.add(status.age_of_information_s());
    if (status.has_twin() && !twin_since_s_) twin_since_s_ = now.time_s;
  }

  [[nodiscard]] std::optional<double> twin_since_s() const { return twin_since_s_; }

  [[nodiscard]] AgentSummary summary() const {
    AgentSummary summary = totals_;
    summary.starts = incarnations_.size();
    summary.age_of_information_s = age_s_.value();
    summary.has_twin = twin_since_s_.has_value();
    for (const auto& [id, incarnation] : incarnations_) {
      summary.bytes_sent += incarnation.status.bytes_sent();
      summary.messages_heard += incarnation.status.messages_heard();
      summary.messages_lost += incarnation.status.messages_lost();
      summary.messages_rejected += incarnation.status.messages_rejected();
      summary.missed_ticks += incarnation.status.missed_ticks();
    }
    return summary;
  }

 private:
  struct Incarnation {
    std::optional<TrackRow> last;
    v1::Status status;
  };

  void add_leg(const TrackRow& from, const TrackRow& to) {
    const double time_s = to.time_s - from.time_s;
    const double length_m = (to.position - from.position).norm();
    if (to.covering) totals_.covered_s += time_s;
    totals_.distance_m += length_m;
    totals_.top_speed_mps = std::max(totals_.top_speed_mps, length_m / time_s);
  }

  AgentSummary totals_;
  std::map<std::uint32_t, Incarnation> incarnations_;
  Mean age_s_;
  std::optional<double> twin_since_s_;
};

// The mean Fourier metric between the agents' views and their mean view, at each status step. That
// is a weighted variance, so Welford's update gives it without keeping the views.
class Disagreement {
 public:
  explicit Disagreement(const v1::Mission& mission)
      : mission_(mission), basis_(planning_basis(mission)) {}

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
  if (values.empty()) return std::nullopt;
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

RunSummary describe_run(const Recording& recording) {
  const v1::Mission& mission = recording.mission();
  return {.name = mission.name(),
          .kind = recording.header().live() ? "run" : "sim",
          .seed = mission.seed(),
          .duration_s = mission.duration_s(),
          .method = mission.planner().method(),
          .scheme = mission.comms().scheme()};
}

// The first pass: all but the metric, which needs the cadences that this returns.
std::vector<Cadence> tally(const Recording& recording, Analysis& analysis) {
  const auto& members = recording.mission().agents();
  std::vector<AgentTally> agents(members.begin(), members.end());
  std::vector<Cadence> cadences(agents.size());
  Disagreement disagreement(recording.mission());
  Mean age_s;

  const Recording::Outcome outcome = recording.replay({
      .row =
          [&](const v1::Telemetry& row) {
            agents[row.agent()].add(row);
            cadences[row.agent()].add(row.time_s());
            disagreement.add(row);
            const v1::Status& status = row.status();
            if (status.has_age_of_information_s()) age_s.add(status.age_of_information_s());
          },
      .overlap = [&](const v1::Telemetry& row) { agents[row.agent()].add(row); },
      .note =
          [&](const auto& note) {
            analysis.notes.push_back({note.time_s(), note.text()});
          },
  });

  RunSummary& summary = analysis.summary;
  summary.complete = outcome.complete;
  summary.skipped_entries = outcome.skipped_entries;
  summary.age_of_information_s = age_s.value();
  for (const AgentTally& agent : agents) {
    const AgentSummary& totals = summary.agents.emplace_back(agent.summary());
    summary.bytes_sent += totals.bytes_sent;
    if (const std::optional<double> since_s = agent.twin_since_s()) {
      analysis.notes.push_back({*since_s, "two agents are running as " + totals.name});
    }
  }
  std::ranges::stable_sort(analysis.notes, {}, &Analysis::Note::time_s);
  analysis.disagreement = disagreement.history();
  return cadences;
}

}  // namespace

Analysis analyse(const Recording& recording) {
  Analysis analysis{.summary = describe_run(recording)};
  Scorer scorer(recording.mission(), tally(recording, analysis));
  recording.replay(
      {.row = [&](const v1::Telemetry& row) { scorer.add(row.agent(), to_track_row(row)); }});

  RunSummary& summary = analysis.summary;
  summary.end_s = scorer.end_s();
  summary.disagreement = median_after(analysis.disagreement, summary.end_s / 2);
  if (const std::optional<Metrics> metrics = scorer.metrics()) {
    summary.ergodic_metric = metrics->ergodic;
    summary.settled_metric = metrics->settled;
    analysis.metric = metrics->history;
  }
  return analysis;
}

}  // namespace ergoswarm
