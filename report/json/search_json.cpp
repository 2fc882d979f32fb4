#include "ergoswarm/report/json/search_json.h"

#include <cmath>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/search/drifters.h"
#include "ergoswarm/report/json/figure_json.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

Json spot_json(const Spot& spot) {
  return {std::round(1000 * spot.x()) / 1000, std::round(1000 * spot.y()) / 1000};
}

Json whereabouts_json(const Whereabouts& where) {
  return {{"agent", where.agent},
          {"time_s", where.time_s},
          {"position", spot_json(where.spot)},
          {"lat", where.on_earth ? Json(where.on_earth->latitude_deg) : Json()},
          {"lon", where.on_earth ? Json(where.on_earth->longitude_deg) : Json()}};
}

}  // namespace

Json discoveries_json(const Discoveries& discoveries) {
  Json json = {{"finds", Json::array()}, {"estimate", nullptr}};
  for (const ToldFind& find : discoveries.finds) {
    Json& entry = json["finds"].emplace_back(whereabouts_json(find.where));
    entry["confidence"] = find.confidence;
    entry["simulated"] = find.is_simulated;
  }
  if (discoveries.estimate) {
    json["estimate"] = whereabouts_json(discoveries.estimate->where);
    json["estimate"]["error_m"] = discoveries.estimate->error_m;
    json["estimate"]["simulated"] = discoveries.estimate->is_simulated;
  }
  return json;
}

Json search_json(const RunSummary& summary) {
  if (!summary.search) return {};
  const SearchSummary& search = *summary.search;
  Json hidden = Json::array();
  for (const auto& [start, found_s] : search.hidden)
    hidden.push_back({{"start", spot_json(start)}, {"time_to_find_s", or_null(found_s)}});
  Json json = {{"probability_seen", or_null(search.probability_seen)},
               {"half_seen_s", or_null(search.half_seen_s)},
               {"time_to_find_s", or_null(search.time_to_find_s)},
               {"found_share", or_null(search.found_share)},
               {"localisation_error_m", or_null(search.localisation_error_m)},
               {"hidden", std::move(hidden)}};
  json.update(discoveries_json(search.discoveries));
  return json;
}

Json search_replay_json(const v1::Mission& mission, const Analysis& analysis) {
  if (!analysis.summary.search) return {};
  const Drifters hidden = Drifters::hidden_in(mission);
  const double ticks = hidden.are_still() ? 0 : std::ceil(analysis.summary.end_s / hidden.tick_s());
  Json paths = Json::array();
  for (int target = 0; target < std::ssize(analysis.summary.search->hidden); ++target) {
    Json& path = paths.emplace_back(Json::array());
    for (int tick = 0; tick <= ticks; ++tick)
      path.push_back(spot_json(hidden.at(target, tick * hidden.tick_s())));
  }
  return {{"probability_seen", history_json(analysis.probability_seen)},
          {"localisation_error", history_json(analysis.localisation_error)},
          {"hidden_step_s", hidden.tick_s()},
          {"hidden_paths", std::move(paths)}};
}

}  // namespace ergoswarm
