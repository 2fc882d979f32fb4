#include "ergoswarm/mission/load/describe/describe_json.h"

#include <vector>

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/load/describe/describe_area.h"
#include "ergoswarm/mission/load/describe/describe_energy.h"
#include "ergoswarm/mission/load/describe/target_figures.h"
#include "ergoswarm/mission/load/describe/warnings.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

Json energy_json(const v1::Mission& mission) {
  const Sustainability found = sustainability_of(mission);
  Json problems = Json::array();
  for (const auto& [cause, remedy] : shortfalls(mission, found)) {
    problems.push_back({{"cause", cause}, {"remedy", remedy}});
  }
  return {{"sustainable", problems.empty()},
          {"slots", found.slots},
          {"slots_needed", found.slots_for(1)},
          {"most_active", found.most_active},
          {"shortfalls", problems}};
}

Json point_json(const Point& point, const v1::Area& area) {
  Json json = {{"x", point.x()}, {"y", point.y()}};
  if (area.upper_size() == 3) json["z"] = point.z();
  if (area.has_earth()) {
    const LatLon place = to_earth(area.earth(), point.head<2>());
    json["lat"] = place.latitude_deg;
    json["lon"] = place.longitude_deg;
  }
  return json;
}

}  // namespace

std::string describe_mission_json(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const Point size = box.size();
  const auto& modes = mission.planner().modes();
  const AreaFigures ground = area_figures(mission);
  Json json = {
      {"format_version", mission.format_version()},
      {"name", mission.name()},
      {"seed", mission.seed()},
      {"duration_s", mission.duration_s()},
      {"time_step_s", mission.time_step_s()},
      {"steps", last_step(mission)},
      {"dimensions", box.dimensions},
      {"size_m", std::vector(size.data(), size.data() + box.dimensions)},
      {"area_m2", ground.area_m2},
      {"reachable_m2", ground.reachable_m2},
      {"area_centroid", point_json(ground.centroid, mission.area())},
      {"target_centroid", point_json(target_figures(mission).centroid, mission.area())},
      {"agents", mission.agents_size()},
      {"method", mission.planner().method()},
      {"modes", std::vector(modes.begin(), modes.end())},
      {"scheme", mission.comms().scheme()},
      {"events", mission.events_size()},
      {"hosts", mission.hosts_size()},
      {"warnings", mission_warnings(mission)},
  };
  if (box.dimensions == 3) json["volume_m3"] = ground.area_m2 * size.z();
  if (has_batteries(mission)) json["energy"] = energy_json(mission);
  return json.dump(2) + '\n';
}

}  // namespace ergoswarm
