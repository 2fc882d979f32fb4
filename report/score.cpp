#include "ergoswarm/report/score.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/scoring/scorer.h"
#include "ergoswarm/report/scoring/tracks_file.h"

namespace ergoswarm {
namespace {

// A row on a wall may have been rounded to just beyond it.
constexpr double kWallMargin = 1e-6;

Cadence cadence_of(const Track& track, const std::filesystem::path& csv) {
  Cadence cadence;
  for (const TrackRow& row : track.rows) cadence.add(row.time_s);
  // Every row would weigh nothing. Usually several agents have been taken for one.
  const auto repeat = std::ranges::adjacent_find(track.rows, {}, &TrackRow::time_s);
  if (repeat != track.rows.end() && cadence.median_gap_s() == 0) {
    throw BadInput(fmt::format(
        "{}: most times repeat{}, the first at t = {}; expected one row for each agent and time, "
        "and a column 'agent' that tells agents apart",
        csv.string(), track.agent.empty() ? "" : " for '" + track.agent + "'", repeat->time_s));
  }
  return cadence;
}

// With no names, agents that were logged at slightly different times look like one that leaps
// about.
void refuse_a_mixture(const v1::Mission& mission, const Track& track,
                      const std::filesystem::path& csv) {
  constexpr double kUnbelievable = 20;
  const double top_speed =
      std::ranges::max(mission.agents(), {}, &v1::Member::max_speed_mps).max_speed_mps();
  size_t leaps = 0;
  for (size_t i = 1; i < track.rows.size(); ++i) {
    const TrackRow& from = track.rows[i - 1];
    const TrackRow& to = track.rows[i];
    const double reach = kUnbelievable * top_speed * (to.time_s - from.time_s);
    if ((to.position - from.position).norm() > reach) ++leaps;
  }
  if (2 * leaps < track.rows.size()) return;
  throw BadInput(fmt::format(
      "{}: most steps are over {} times as fast as any agent of the mission; expected seconds, "
      "metres, and a column 'agent' that tells agents apart",
      csv.string(), kUnbelievable));
}

}  // namespace

Score score_tracks(const v1::Mission& mission, const std::filesystem::path& csv) {
  const FreeSpace space = free_space(mission);
  const Box& area = space.box();
  const double margin_m = kWallMargin * area.size().maxCoeff();
  const v1::Georeference* earth = mission.area().has_earth() ? &mission.area().earth() : nullptr;
  const std::vector<Track> tracks = read_tracks(csv, area.dimensions, earth);
  std::vector<Cadence> cadences;
  cadences.reserve(tracks.size());
  for (const Track& track : tracks) cadences.push_back(cadence_of(track, csv));
  if (tracks.front().agent.empty()) refuse_a_mixture(mission, tracks.front(), csv);

  Scorer scorer(mission, cadences);
  Score score{.agents = tracks.size(), .start_s = HUGE_VAL, .end_s = scorer.end_s()};
  for (size_t agent = 0; agent < tracks.size(); ++agent) {
    for (const TrackRow& row : tracks[agent].rows) {
      scorer.add(agent, row);
      ++score.rows;
      if (space.clearance(row.position, 0) < -margin_m) ++score.rows_outside;
      if (!row.covering || tracks[agent].rows.size() == 1) ++score.rows_left_out;
      score.start_s = std::min(score.start_s, row.time_s);
    }
  }
  const std::optional<Metrics> metrics = scorer.metrics();
  if (!metrics || score.end_s <= 0) {
    throw BadInput(csv.string() +
                   ": no time is spent covering; expected an agent with two or more rows, times "
                   "that go past 0, and 'cover' in the column 'mode' if there is one");
  }
  score.ergodic_metric = metrics->ergodic;
  score.settled_metric = metrics->settled;
  return score;
}

std::string score_text(const Score& score) {
  std::string text = fmt::format(
      "ergodic metric  {:.3e}\n"
      "settled metric  {:.3e}\n"
      "agents          {}\n"
      "rows            {}, from {:.12g} s to {:.12g} s\n"
      "outside area    {}\n",
      score.ergodic_metric, score.settled_metric, score.agents, score.rows, score.start_s,
      score.end_s, score.rows_outside);
  if (score.rows_outside > 0) {
    text +=
        "Those rows are beyond the boundary, in a keep-out or on unreachable ground. Check the "
        "units and the origin.\n";
  }
  if (score.rows_left_out > 0) {
    text += fmt::format("Rows left out, as not in mode 'cover' or as their agent's only one: {}.\n",
                        score.rows_left_out);
  }
  if (score.start_s > score.end_s / 2) {
    text +=
        "The settled metric includes time before the first row. Count t from the run's start.\n";
  }
  return text;
}

std::string score_json(const Score& score) {
  return fmt::format(R"({{
  "format_version": {},
  "ergodic_metric": {},
  "settled_metric": {},
  "agents": {},
  "rows": {},
  "rows_outside": {},
  "rows_left_out": {},
  "start_s": {},
  "end_s": {}
}}
)",
                     int{v1::FORMAT_VERSION}, score.ergodic_metric, score.settled_metric,
                     score.agents, score.rows, score.rows_outside, score.rows_left_out,
                     score.start_s, score.end_s);
}

}  // namespace ergoswarm
