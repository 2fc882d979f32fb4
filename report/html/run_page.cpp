#include "ergoswarm/report/html/run_page.h"

#include <algorithm>
#include <set>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/plan_words.h"
#include "ergoswarm/report/html/page.h"
#include "ergoswarm/report/html/settings.h"
#include "ergoswarm/report/json/bands_json.h"
#include "ergoswarm/report/json/energy_json.h"
#include "ergoswarm/report/json/figure_json.h"
#include "ergoswarm/report/json/map_json.h"
#include "ergoswarm/report/json/search_json.h"
#include "ergoswarm/report/json/summary_json.h"
#include "ergoswarm/report/stopped_note.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReplayCells = 128;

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

std::string run_page(const v1::RecordingEntry::Header& header, const Analysis& analysis,
                     const PathFrames& paths) {
  Json summary = summary_json(header, analysis.summary);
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
                    {"metric", history_json(analysis.metric)},
                    {"disagreement", history_json(analysis.disagreement)},
                    {"separation", history_json(analysis.separation)},
                    {"clearance", history_json(analysis.clearance)},
                    {"sensed", history_json(analysis.sensed)},
                    {"search", search_replay_json(mission, analysis)},
                    {"events", std::move(events)}};
  return render_page(analysis.summary.name, "run_report.js",
                     run.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace ergoswarm
