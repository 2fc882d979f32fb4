#include "ergoswarm/gateway/documents.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <nlohmann/json.hpp>

#include "ergoswarm/gateway/http/clock.h"
#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/orders/order_version.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/json/map_json.h"
#include "ergoswarm/report/json/search_json.h"
#include "ergoswarm/report/json/vehicle_json.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

std::string on_one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

// To a millimetre or a millisecond, which halves a document.
double tidied(double number) { return std::round(number * 1000) / 1000; }

Json tidied_or_null(std::optional<double> number) {
  return number ? Json(tidied(*number)) : Json();
}

Json points_json(const v1::Patch::Ring& ring) {
  Json points = Json::array();
  for (int i = 0; i < ring.x_size(); ++i) points.push_back({tidied(ring.x(i)), tidied(ring.y(i))});
  return points;
}

// From 0 to 1 across the world, east and south.
Spot on_web_mercator(const v1::Georeference& earth, const Spot& spot) {
  constexpr double kPi = std::numbers::pi;
  const LatLon place = to_earth(earth, spot);
  return {place.longitude_deg / 360 + 0.5,
          0.5 - std::asinh(std::tan(place.latitude_deg * kPi / 180)) / (2 * kPi)};
}

// Both projections keep shapes at the area's middle, so a turn and a scale relate them.
Json tiles_json(const v1::Mission& mission, const BaseMap& base_map) {
  if (base_map.address.empty()) return {};
  const Box box = area_box(mission);
  const Spot middle = (box.lower + box.size() / 2).head<2>();
  const Spot on_tiles = on_web_mercator(mission.area().earth(), middle);
  Spot north = on_web_mercator(mission.area().earth(), middle + Spot::UnitY()) - on_tiles;
  north.x() -= std::round(north.x());
  return {{"address", base_map.address},
          {"credit", base_map.credit},
          {"middle", {on_tiles.x(), on_tiles.y()}},
          {"metre_north", {north.x(), north.y()}}};
}

Json search_kind_json(const v1::Mission& mission) {
  if (!mission.has_search()) return {};
  return mission.search().has_localise() ? "localisation" : "finds";
}

Json agent_json(const SwarmLink& link, const Sightings& sightings, std::uint32_t agent) {
  const SteadyClock::time_point now = SteadyClock::now();
  const Sightings::Entry& entry = sightings.entries()[agent];
  const v1::Telemetry& row = entry.row ? *entry.row : v1::Telemetry::default_instance();
  Json position;
  for (const double coordinate : row.position()) position.push_back(tidied(coordinate));
  const auto bearing_deg = [](double heading_rad) {
    return std::fmod(std::round(450 - std::remainder(heading_rad * 180 / std::numbers::pi, 360)),
                     360);
  };
  // While others are still flying home.
  const bool has_finished =
      row.time_s() > link.mission().duration_s() - link.mission().time_step_s() / 2 &&
      sightings.is_stale(agent, now) && is_parked(row.vehicle().stage());
  return {{"name", link.mission().agents(static_cast<int>(agent)).name()},
          {"time_s", tidied(row.time_s())},
          {"position", has_position(row) ? std::move(position) : Json()},
          {"heading_deg", entry.heading_rad ? Json(bearing_deg(*entry.heading_rad)) : Json()},
          {"mode", entry.row ? Json(mode_name(has_finished ? v1::MODE_STOP : row.mode())) : Json()},
          {"battery", row.has_battery() ? Json(tidied(row.battery())) : Json()},
          {"vehicle", vehicle_json(row)},
          {"age_s", tidied_or_null(sightings.age_s(agent, now))},
          {"stale", sightings.is_stale(agent, now)}};
}

Json order_json(const v1::Mission& mission, const OrderBook::Entry& entry) {
  return {{"version", entry.order.version()},
          {"time_s", tidied(time_of_version(mission, entry.order.version()))},
          {"text", describe(mission, entry.order.instruction())},
          {"held_by", std::count(entry.holders.begin(), entry.holders.end(), true)}};
}

}  // namespace

std::string scene_document(const v1::Mission& mission, const Sightings& sightings,
                           const BaseMap& base_map) {
  Json agents = Json::array();
  for (const v1::Member& member : mission.agents()) {
    agents.push_back(
        {{"name", member.name()},
         {"group", member.group()},
         {"real", member.has_vehicle()},
         {"reserve", member.has_battery() ? Json(member.battery().reserve()) : Json()}});
  }
  return on_one_line({{"name", mission.name()},
                      {"duration_s", mission.duration_s()},
                      {"trail_s", sightings.trail_s()},
                      {"agents", std::move(agents)},
                      {"area", area_json(mission)},
                      {"target", picture_json(mission, kGatewayCells)},
                      {"stations", stations_json(mission)},
                      {"search", search_kind_json(mission)},
                      {"tiles", tiles_json(mission, base_map)}});
}

std::string painting_document(const v1::Sketch& sketch, bool is_in_force) {
  Json strokes = Json::array();
  for (const v1::Mark* mark : strokes_in(sketch)) {
    const v1::Mark::Stroke& stroke = mark->stroke();
    strokes.push_back({{"id", mark->id()},
                       {"brush", kBrushNames.at(stroke.brush())},
                       {"radius_m", stroke.radius_m()},
                       {"points", points_json(stroke.points())}});
    if (stroke.weight() != 0) strokes.back()["weight"] = stroke.weight();
  }
  Json keep_outs = Json::array();
  for (const v1::Mark* mark : keep_outs_in(sketch)) {
    keep_outs.push_back({{"id", mark->id()}, {"points", points_json(mark->keep_out())}});
  }
  Json undo;
  if (!sketch.marks().empty()) {
    const v1::Mark& last = *sketch.marks().rbegin();
    constexpr std::array kKinds = {"stroke", "clear", "keep-out", "lift"};
    undo = {{"id", last.id()}, {"kind", kKinds.at(last.kind_case() - v1::Mark::kStroke)}};
  }
  return on_one_line({{"strokes", std::move(strokes)},
                      {"keep_outs", std::move(keep_outs)},
                      {"painting_share", tidied(1 - sketch.mission_share())},
                      {"in_force", is_in_force},
                      {"undo", std::move(undo)}});
}

std::string team_document(const SwarmLink& link, const Sightings& sightings, bool is_over,
                          const std::string& fault) {
  Json agents = Json::array();
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    agents.push_back(agent_json(link, sightings, agent));
  }
  Json orders = Json::array();
  for (const OrderBook::Entry& entry : link.orders().entries()) {
    orders.push_back(order_json(link.mission(), entry));
  }
  return on_one_line({{"time_s", tidied(sightings.time_s())},
                      {"clock_s", tidied(gateway_clock_s())},
                      {"over", is_over},
                      {"fault", fault.empty() ? Json() : Json(fault)},
                      {"agents", std::move(agents)},
                      {"orders", std::move(orders)}});
}

std::string trails_document(const Sightings& sightings) {
  Json trails = Json::array();
  for (const Sightings::Entry& entry : sightings.entries()) {
    Json& trail = trails.emplace_back(Json::array());
    for (const auto& [time_s, x, y] : entry.trail)
      trail.push_back({tidied(time_s), tidied(x), tidied(y)});
  }
  return on_one_line({{"trails", std::move(trails)}});
}

std::string links_document(const SwarmLink& link, const Sightings& sightings) {
  Json hears = Json::array();
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    Json& heard = hears.emplace_back(Json::array());
    if (!link.hears(agent) || sightings.is_stale(agent, SteadyClock::now())) continue;
    for (int other = 0; const v1::Report::Link& line : link.report(agent)->links()) {
      if (line.is_heard()) heard.push_back(other);
      ++other;
    }
  }
  return on_one_line({{"hears", std::move(hears)}});
}

std::string finds_document(const Sightings& sightings) {
  return on_one_line(discoveries_json(sightings.finds().discoveries()));
}

// The square root keeps ground that was crossed once apart from ground that never was.
std::string progress_document(const v1::Tally& tally) {
  const double most_s = *std::ranges::max_element(tally.covered_s());
  std::string levels;
  for (const double seconds : tally.covered_s()) {
    levels += static_cast<char>(
        seconds > 0 ? static_cast<int>(std::ceil(255 * std::sqrt(seconds / most_s))) : 0);
  }
  Json times = Json::array();
  for (const double time_s : tally.metric_times_s()) times.push_back(tidied(time_s));
  return on_one_line({{"coverage", {{"most_s", tidied(most_s)}, {"levels", base64(levels)}}},
                      {"metric", {{"time_s", std::move(times)}, {"value", tally.metrics()}}}});
}

std::string receipt_document(const SwarmLink& link, const v1::Sketch& sketch,
                             std::span<const std::uint64_t> versions) {
  Json orders = Json::array();
  for (const std::uint64_t version : versions) {
    if (const OrderBook::Entry* entry = link.orders().find(version)) {
      orders.push_back(order_json(link.mission(), *entry));
    }
  }
  return on_one_line(
      {{"orders", std::move(orders)},
       {"last_id", sketch.marks().empty() ? Json() : Json(sketch.marks().rbegin()->id())}});
}

}  // namespace ergoswarm
