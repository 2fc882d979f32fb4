#include "ergoswarm/report/summary.h"

#include <algorithm>

#include <fmt/format.h>

#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/scoring/analysis.h"
#include "ergoswarm/report/text/energy_text.h"
#include "ergoswarm/report/text/search_text.h"
#include "ergoswarm/report/text/wording.h"

namespace ergoswarm {
namespace {

std::string closest_text(const std::optional<Closest>& closest, const RunSummary& summary) {
  if (!closest) return "not measured";
  return fmt::format("{:.4g} m at {:.6g} s ({})", closest->distance_m, closest->time_s,
                     fmt::join(summary.names_of(closest->agents), " and "));
}

std::string margin_lines(std::string_view name, const Margin& margin, const RunSummary& summary) {
  if (!margin.least) return "";
  std::string lines = fmt::format("{:<16}least {}\n", name, closest_text(margin.least, summary));
  const std::optional<Closest>& counted = margin.least_not_exempt;
  if (!counted || counted->distance_m != margin.least->distance_m) {
    lines += fmt::format("  not exempt    {}{}\n", counted ? "least " : "",
                         closest_text(counted, summary));
  }
  if (margin.limit_m > 0 || margin.violations > 0) {
    lines += fmt::format("  violations    {} under {:g} m\n", margin.violations, margin.limit_m);
  }
  return lines;
}

// Empty if there are no agents.
std::string times_line(std::string_view heading, const std::vector<const AgentSummary*>& agents,
                       double AgentSummary::*seconds) {
  if (agents.empty()) return "";
  std::vector<std::string> parts;
  parts.reserve(agents.size());
  for (const AgentSummary* agent : agents) {
    parts.push_back(fmt::format("{} for {:.6g} s", agent->name, agent->*seconds));
  }
  return fmt::format("{}: {}\n", heading, first_few(std::move(parts)));
}

std::string trespass_line(const RunSummary& summary) {
  std::vector<const AgentSummary*> agents;
  for (const AgentSummary& agent : summary.agents) {
    if (agent.trespass_s > 0) agents.push_back(&agent);
  }
  std::ranges::stable_sort(agents, std::greater(), &AgentSummary::trespass_s);
  return times_line("trespass        in keep-outs not yet received", agents,
                    &AgentSummary::trespass_s);
}

// Of those that were not told to. In a run that was cut short, that would be everybody.
std::string early_ends_line(const RunSummary& summary) {
  constexpr double kRaggedS = 1;
  const bool ran_its_course = summary.complete && !summary.solve;
  std::vector<std::string> parts;
  for (const AgentSummary& agent : summary.agents) {
    if (!ran_its_course || agent.last_mode == v1::MODE_STOP ||
        agent.last_row_s >= summary.duration_s - kRaggedS)
      continue;
    parts.push_back(agent.last_mode ? fmt::format("{} at {:.6g} s", agent.name, agent.last_row_s)
                                    : agent.name + " never started");
  }
  return parts.empty() ? "" : fmt::format("  ended early   {}\n", first_few(std::move(parts)));
}

std::string plan_lines(const RunSummary& summary) {
  if (!summary.solve) return "";
  const v1::Solve& solve = *summary.solve;
  std::string lines = fmt::format(
      "bound metric    {:.3e}\nsolve           {} converged, in {} iterations and {:.3g} s\n",
      solve.bound_metric(), solve.optimiser(), solve.iterations(), solve.seconds());
  if (!solve.candidates().empty())
    lines += fmt::format("candidates      {}, of which this did best when disturbed\n",
                         solve.candidates_size());
  for (size_t agent = 0; const WaypointFile& file : summary.waypoint_files) {
    const std::string& name = summary.agents[agent++].name;
    lines += file.name.empty()
                 ? fmt::format(
                       "waypoints       none for {}: {} cannot keep clear of the keep-outs; raise "
                       "plan.waypoints\n",
                       name, file.waypoints)
                 : fmt::format("waypoints       {} in {}, within {:.3g} m of the path\n",
                               file.waypoints, file.name, file.error_m);
  }
  if (std::ranges::any_of(summary.waypoint_files, &WaypointFile::needs_timing)) {
    lines +=
        "warning         waypoints have no times, so vehicles that fly them may collide; give each "
        "its own altitude\n";
  }
  return lines;
}

std::string_view ending_text(const RunSummary& summary) {
  if (!summary.complete) return ", not complete";
  const bool was_stopped =
      std::ranges::count(summary.agents, v1::MODE_STOP, &AgentSummary::last_mode) > 0;
  return was_stopped && summary.end_s < summary.duration_s ? ", told to stop" : "";
}

}  // namespace

std::vector<std::string> RunSummary::names_of(const std::vector<std::uint32_t>& places) const {
  std::vector<std::string> names;
  names.reserve(places.size());
  for (const std::uint32_t place : places) names.push_back(agents.at(place).name);
  return names;
}

std::vector<const AgentSummary*> RunSummary::exempt() const {
  std::vector<const AgentSummary*> found;
  for (const AgentSummary& agent : agents) {
    if (agent.was_exempt) found.push_back(&agent);
  }
  std::ranges::stable_sort(found, std::greater(), &AgentSummary::recovering_s);
  return found;
}

RunSummary summarise(const std::filesystem::path& recording) {
  return analyse(Recording(recording)).summary;
}

std::string summary_text(const RunSummary& summary) {
  const auto metric = [](const std::optional<double>& value) {
    return value ? fmt::format("{:.3e}", *value) : "not measured";
  };
  const std::string time = summary.solve ? fmt::format("{:.6g} s", summary.end_s)
                                         : fmt::format("{:.12g} of {:.12g} s{}", summary.end_s,
                                                       summary.duration_s, ending_text(summary));
  std::string text = fmt::format(
      "mission         {}, seed {}\n"
      "time            {}\n"
      "agents          {}\n",
      summary.name, summary.seed, time, summary.agents.size());
  text += early_ends_line(summary);
  if (summary.search) text += search_text(*summary.search);
  text += fmt::format("ergodic metric  {}{}\nsettled metric  {}\n", metric(summary.ergodic_metric),
                      summary.search ? ", which is not a search's aim" : "",
                      metric(summary.settled_metric));
  text += plan_lines(summary);
  if (!summary.replaced_tasks.empty()) {
    const ReplacedTask& last = summary.replaced_tasks.back();
    text += fmt::format("replaced task   ergodic metric {}, from {:.6g} s on\n",
                        metric(last.ergodic_metric), last.from_s);
  }
  if (summary.sensed_share && !summary.search) {
    text += fmt::format("target sensed   {}\n", percent_text(*summary.sensed_share));
  }
  text += margin_lines("separation", summary.separation, summary);
  text += margin_lines("clearance", summary.clearance, summary);
  if (const std::optional<double> share = summary.filter.share()) {
    text += fmt::format("filter acted    in {} of {} steps, {}\n", summary.filter.acted,
                        summary.filter.all, percent_text(*share));
  }
  text +=
      times_line("exempt          while recovering", summary.exempt(), &AgentSummary::recovering_s);
  text += trespass_line(summary) + energy_text(summary);
  if (summary.advised_share) {
    text += fmt::format("advice          in force {} of the time\n",
                        percent_text(*summary.advised_share));
  }
  for (const std::string& breach : energy_breaches(summary)) {
    text += fmt::format("BREACH          {}\n", breach);
  }
  return text;
}

}  // namespace ergoswarm
