#include "ergoswarm/report/json/run_json.h"

#include <algorithm>
#include <set>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/plan_words.h"
#include "ergoswarm/report/html/settings.h"
#include "ergoswarm/report/json/bands_json.h"
#include "ergoswarm/report/json/energy_json.h"
#include "ergoswarm/report/json/map_json.h"
#include "ergoswarm/report/json/plan_json.h"
#include "ergoswarm/report/json/search_json.h"
#include "ergoswarm/report/stopped_note.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReplayCells = 128;

Json or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

Json json_of(const AgentSummary& agent) {
  return {{"name", agent.name},
          {"group", agent.group},
          {"covered_s", agent.covered_s},
          {"recovering_s", agent.recovering_s},
          {"resting_s", agent.resting_s},
          {"trespass_s", agent.trespass_s},
          {"last_mode", agent.last_mode ? Json(mode_name(*agent.last_mode)) : Json()},
          {"filter_acted_steps", agent.filter.acted},
          {"filter_acted_share", or_null(agent.filter.share())},
          {"distance_m", agent.distance_m},
          {"top_speed_mps", agent.top_speed_mps},
          {"starts", agent.starts},
          {"bytes_sent", agent.bytes_sent},
          {"messages_heard", agent.messages_heard},
          {"messages_lost", agent.messages_lost},
          {"messages_rejected", agent.messages_rejected},
          {"missed_ticks", agent.missed_ticks},
          {"age_of_information_s", or_null(agent.age_of_information_s)},
          {"has_twin", agent.has_twin}};
}

Json json_of(const std::optional<Closest>& closest, const RunSummary& summary) {
  if (!closest) return {};
  return {{"distance_m", closest->distance_m},
          {"time_s", closest->time_s},
          {"agents", summary.names_of(closest->agents)}};
}

Json json_of(const Margin& margin, const RunSummary& summary) {
  return {{"limit_m", margin.limit_m},
          {"least", json_of(margin.least, summary)},
          {"least_not_exempt", json_of(margin.least_not_exempt, summary)},
          {"violations", margin.violations}};
}

Json json_of(const std::vector<ReplacedTask>& tasks) {
  Json list = Json::array();
  for (const ReplacedTask& task : tasks) {
    list.push_back({{"from_s", task.from_s},
                    {"to_s", task.to_s},
                    {"target_version", task.versions.target},
                    {"keep_outs_version", task.versions.keep_outs},
                    {"ergodic_metric", or_null(task.ergodic_metric)}});
  }
  return list;
}

Json json_of(const v1::RecordingEntry::Header& header, const RunSummary& summary) {
  Json agents = Json::array();
  for (size_t agent = 0; agent < summary.agents.size(); ++agent) {
    agents.push_back(json_of(summary.agents[agent]));
    agents.back()["energy"] = energy_json(summary, agent);
  }
  Json exempt = Json::array();
  for (const AgentSummary* agent : summary.exempt()) {
    exempt.push_back({{"agent", agent->name}, {"recovering_s", agent->recovering_s}});
  }
  Json json = {{"format_version", int{v1::FORMAT_VERSION}},
               {"program_version", header.program_version()},
               {"simd_target", header.simd_target()},
               {"name", summary.name},
               {"kind", summary.kind},
               {"complete", summary.complete},
               {"seed", summary.seed},
               {"duration_s", summary.duration_s},
               {"end_s", summary.end_s},
               {"method", summary.method},
               {"scheme", summary.scheme},
               {"ergodic_metric", or_null(summary.ergodic_metric)},
               {"settled_metric", or_null(summary.settled_metric)},
               {"replaced_tasks", json_of(summary.replaced_tasks)},
               {"sensed_share", or_null(summary.sensed_share)},
               {"search", search_json(summary)},
               {"least_separation_m", or_null(summary.separation.least_m())},
               {"least_clearance_m", or_null(summary.clearance.least_m())},
               {"separation", json_of(summary.separation, summary)},
               {"clearance", json_of(summary.clearance, summary)},
               {"exempt", std::move(exempt)},
               {"energy", energy_json(summary)},
               {"advised_share", or_null(summary.advised_share)},
               {"filter_acted_steps", summary.filter.acted},
               {"filter_acted_share", or_null(summary.filter.share())},
               {"bytes_sent", summary.bytes_sent},
               {"age_of_information_s", or_null(summary.age_of_information_s)},
               {"disagreement", or_null(summary.disagreement)},
               {"skipped_entries", summary.skipped_entries},
               {"agents", std::move(agents)}};
  if (summary.solve) json.update(plan_json(header.mission().plan(), summary));
  return json;
}

Json json_of(const History& history) {
  return {{"time_s", history.time_s}, {"value", history.value}};
}

// Each adds 100 kB to the page, so of a great many only those that lasted longest are drawn.
Json replaced_maps_json(const Analysis& analysis) {
  constexpr size_t kMostMaps = 32;
  std::vector<ReplacedTask> tasks = analysis.summary.replaced_tasks;
  std::ranges::stable_sort(tasks, {},
                           [](const ReplacedTask& task) { return task.from_s - task.to_s; });
  tasks.resize(std::min(tasks.size(), kMostMaps));
  std::ranges::stable_sort(tasks, {}, &ReplacedTask::from_s);
  Json maps = Json::array();
  for (const ReplacedTask& task : tasks) {
    const std::optional<v1::Mission> mission = analysis.tasks.mission_under(task.versions);
    if (!mission) continue;
    maps.push_back({{"from_s", task.from_s},
                    {"area", area_json(*mission)},
                    {"target", picture_json(*mission, kReplayCells)}});
  }
  return maps;
}

Json mode_names() {
  Json names = Json::array();
  for (int mode = 0; mode < v1::Mode_ARRAYSIZE; ++mode) {
    names.push_back(mode_name(static_cast<v1::Mode>(mode)));
  }
  return names;
}

Json stopped_json(const Analysis& analysis) {
  std::set<std::string> notes;
  for (const Analysis::Note& note : analysis.notes) notes.insert(note.text);
  Json stopped = Json::array();
  for (const AgentSummary& agent : analysis.summary.agents) {
    stopped.push_back(agent.last_mode == v1::MODE_STOP || notes.contains(stopped_note(agent.name)));
  }
  return stopped;
}

}  // namespace

std::string summary_json(const v1::RecordingEntry::Header& header, const RunSummary& summary) {
  return json_of(header, summary).dump(2) + '\n';
}

std::string run_page_json(const v1::RecordingEntry::Header& header, const Analysis& analysis,
                          const PathFrames& paths) {
  Json summary = json_of(header, analysis.summary);
  // JavaScript's numbers would round it.
  summary["seed"] = std::to_string(analysis.summary.seed);
  Json events = Json::array();
  for (const Analysis::Note& note : analysis.notes) {
    events.push_back({{"time_s", note.time_s}, {"text", note.text}});
  }
  const v1::Mission& mission = header.mission();
  std::vector<WordedSetting> settings = worded_settings(mission);
  if (header.has_solve()) {
    std::erase_if(settings, [](const WordedSetting& setting) {
      return setting[0] == "Planner" || setting[0] == "Comms" || setting[0] == "Link faults";
    });
    settings.insert(settings.begin(), {"Plan", describe(mission.plan())});
  }
  settings.push_back(
      {"Program", "ergoswarm " + header.program_version() + ", " + header.simd_target()});
  Json sensors_m = Json::array();
  for (const v1::Member& member : mission.agents()) sensors_m.push_back(member.sensor().radius_m());
  const Json run = {{"summary", std::move(summary)},
                    {"settings", settings},
                    {"area", area_json(mission)},
                    {"target", picture_json(mission, kReplayCells)},
                    {"replaced", replaced_maps_json(analysis)},
                    {"stations", stations_json(mission)},
                    {"bands", bands_json(mission)},
                    {"timeline", timeline_json(mission, analysis)},
                    {"sensors_m", std::move(sensors_m)},
                    {"paths",
                     {{"step_s", paths.step_s()},
                      {"tracks", paths.tracks()},
                      {"mode_names", mode_names()},
                      {"modes", paths.modes()},
                      {"stopped", stopped_json(analysis)}}},
                    {"metric", json_of(analysis.metric)},
                    {"disagreement", json_of(analysis.disagreement)},
                    {"separation", json_of(analysis.separation)},
                    {"clearance", json_of(analysis.clearance)},
                    {"sensed", json_of(analysis.sensed)},
                    {"search", search_replay_json(mission, analysis)},
                    {"events", std::move(events)}};
  return run.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ergoswarm
