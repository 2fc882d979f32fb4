#include "ergoswarm/report/json/summary_json.h"

#include <nlohmann/json.hpp>

#include "ergoswarm/report/json/energy_json.h"
#include "ergoswarm/report/json/figure_json.h"
#include "ergoswarm/report/json/plan_json.h"
#include "ergoswarm/report/json/search_json.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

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

}  // namespace

Json summary_json(const v1::RecordingEntry::Header& header, const RunSummary& summary) {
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

}  // namespace ergoswarm
