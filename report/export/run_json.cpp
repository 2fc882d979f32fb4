#include "ergoswarm/report/export/run_json.h"

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/report/export/settings.h"
#include "ergoswarm/report/export/target_picture.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

Json json_of(const AgentSummary& agent) {
  return {{"name", agent.name},
          {"group", agent.group},
          {"covered_s", agent.covered_s},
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

Json json_of(const v1::RecordingEntry::Header& header, const RunSummary& summary) {
  Json agents = Json::array();
  for (const AgentSummary& agent : summary.agents) agents.push_back(json_of(agent));
  return {{"format_version", int{v1::FORMAT_VERSION}},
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
          {"bytes_sent", summary.bytes_sent},
          {"age_of_information_s", or_null(summary.age_of_information_s)},
          {"disagreement", or_null(summary.disagreement)},
          {"skipped_entries", summary.skipped_entries},
          {"agents", std::move(agents)}};
}

Json json_of(const History& history) {
  return {{"time_s", history.time_s}, {"value", history.value}};
}

Json json_of(const Box& area) {
  const auto axes = [&](const Point& corner) {
    return std::vector(corner.data(), corner.data() + area.dimensions);
  };
  return {{"lower", axes(area.lower)}, {"upper", axes(area.upper)}};
}

Json json_of(const TargetPicture& picture) {
  return {{"columns", picture.columns},
          {"rows", picture.rows},
          {"blur_cells", picture.blur_cells},
          {"values", picture.values}};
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
  const Json run = {{"summary", std::move(summary)},
                    {"settings", worded_settings(header)},
                    {"area", json_of(area_box(header.mission()))},
                    {"target", json_of(target_picture(header.mission()))},
                    {"paths", {{"step_s", paths.step_s()}, {"tracks", paths.tracks()}}},
                    {"metric", json_of(analysis.metric)},
                    {"disagreement", json_of(analysis.disagreement)},
                    {"events", std::move(events)}};
  return run.dump();
}

}  // namespace ergoswarm
