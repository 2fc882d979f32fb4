#include "ergoswarm/report/json/plan_json.h"

#include <nlohmann/json.hpp>

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

}  // namespace

nlohmann::ordered_json plan_json(const v1::PlanSettings& settings, const RunSummary& summary) {
  const v1::Solve& solve = *summary.solve;
  const bool is_time = settings.minimise() == v1::PlanSettings::AIM_TIME;
  Json plan = {{"metric", settings.metric()},
               {"optimizer", solve.optimiser()},
               {"minimize", is_time                                               ? "time"
                            : settings.minimise() == v1::PlanSettings::AIM_ENERGY ? "energy"
                                                                                  : "metric"},
               {"bound", settings.has_bound() ? Json(settings.bound()) : Json()},
               {"converged", true},
               {"iterations", solve.iterations()},
               {"value", solve.metric()},
               {"energy", solve.energy()},
               {"bandwidth_m", solve.has_bandwidth_m() ? Json(solve.bandwidth_m()) : Json()},
               {"history", Json::array()},
               {"candidates", Json::array()},
               {"waypoints", Json::array()}};
  for (const v1::Solve::Progress& progress : solve.history()) {
    plan["history"].push_back({{"iterations", progress.iterations()},
                               {"value", progress.metric()},
                               {"final_time", progress.final_time_s()}});
  }
  for (const v1::Solve::Candidate& candidate : solve.candidates()) {
    plan["candidates"].push_back({{"value", candidate.metric()},
                                  {"disturbed_value", candidate.disturbed_metric()},
                                  {"breach_share", candidate.breach_share()},
                                  {"distance_m", candidate.distance_m()}});
  }
  for (const WaypointFile& file : summary.waypoint_files) {
    plan["waypoints"].push_back({{"file", file.name.empty() ? Json() : Json(file.name)},
                                 {"count", file.waypoints},
                                 {"error_m", file.error_m}});
  }
  return {{"final_time", summary.duration_s},
          {"solve_seconds", solve.seconds()},
          {"bound_metric", solve.bound_metric()},
          {"plan", std::move(plan)}};
}

}  // namespace ergoswarm
