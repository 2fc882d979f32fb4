#include "ergoswarm/report/export/waypoints.h"

#include <algorithm>
#include <cctype>
#include <queue>
#include <set>
#include <tuple>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/vehicles.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {
namespace {

// A straight leg in place of the path's points from one to another.
struct Shortcut {
  bool trespasses;
  double error_m;
  size_t from;
  size_t to;
  size_t farthest;

  bool operator<(const Shortcut& other) const {
    return std::tie(trespasses, error_m) < std::tie(other.trespasses, other.error_m);
  }
};

Shortcut shortcut(const std::vector<Point>& path, size_t from, size_t to, const FreeSpace& space,
                  double clearance_m) {
  Shortcut cut{false, 0, from, to, (from + to) / 2};
  const Stretch<Point> leg{path[from], path[to]};
  for (size_t i = from + 1; i < to; ++i) {
    const double error_m = (leg.nearest_to(path[i]) - path[i]).norm();
    if (error_m > cut.error_m) std::tie(cut.error_m, cut.farthest) = std::pair(error_m, i);
  }
  const double room_m = space.clearance(leg.from, leg.to, clearance_m + 1);
  cut.trespasses = to > from + 1 && (room_m < clearance_m || room_m <= 0);
  return cut;
}

// Splits the worst leg again and again. Returns the worst that is left.
Shortcut choose_waypoints(const v1::Mission& mission, const std::vector<Point>& path,
                          std::set<size_t>& kept) {
  constexpr double kNoErrorM = 0.05;
  const FreeSpace space = free_space(mission);
  std::priority_queue<Shortcut> legs;
  const auto add = [&](size_t from, size_t to) {
    legs.push(shortcut(path, from, to, space, mission.safety().clearance_m()));
  };
  kept = {0, path.size() - 1};
  for (add(0, path.size() - 1); kept.size() < mission.plan().waypoints() &&
                                (legs.top().trespasses || legs.top().error_m > kNoErrorM);) {
    const Shortcut worst = legs.top();
    legs.pop();
    kept.insert(worst.farthest);
    add(worst.from, worst.farthest);
    add(worst.farthest, worst.to);
  }
  return legs.top();
}

std::string waypoint_file_name(const v1::Member& member, size_t agent) {
  std::string stem = member.name();
  std::ranges::replace_if(
      stem, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, '_');
  if (stem.front() == '-') stem.front() = '_';
  // No agent's own name ends like that.
  return fmt::format("{}{}{}", stem, stem == member.name() ? "" : fmt::format("_{}", agent + 1),
                     kWaypointsSuffix);
}

// A multirotor takes off first. How a fixed wing is launched, and how any lands, is its operator's
// choice.
nlohmann::json ground_station_plan(const v1::Mission& mission, const v1::Member& member,
                                   const std::vector<Point>& path, const std::set<size_t>& kept) {
  constexpr int kWaypoint = 16, kTakeOff = 22, kChangeSpeed = 178;
  constexpr int kNoPlace = 2, kAboveHome = 3;
  constexpr int kFixedWing = 1, kMultirotor = 2, kRover = 10;
  constexpr double kUsualAltitudeM = 30;
  // A volume's floor is the ground.
  constexpr double kLeastAltitudeM = 2;
  const int type = member.dynamics() == "dubins"     ? kFixedWing
                   : member.dynamics() == "unicycle" ? kRover
                                                     : kMultirotor;
  const bool has_height =
      member.has_altitude_m() || mission.area().upper_size() == 3 || type == kRover;

  nlohmann::json items = nlohmann::json::array();
  const auto add = [&](int command, int frame, nlohmann::json parameters) -> nlohmann::json& {
    return items.emplace_back(nlohmann::json{{"type", "SimpleItem"},
                                             {"autoContinue", true},
                                             {"command", command},
                                             {"doJumpId", items.size() + 1},
                                             {"frame", frame},
                                             {"params", std::move(parameters)}});
  };
  const auto go_to = [&](int command, const Point& point) {
    const LatLon place = to_earth(mission.area().earth(), point.head<2>());
    const double planned_m = has_height ? point.z() + member.altitude_m() : kUsualAltitudeM;
    const double altitude_m = type == kRover ? planned_m : std::max(planned_m, kLeastAltitudeM);
    add(command, kAboveHome,
        {0, 0, 0, nullptr, place.latitude_deg, place.longitude_deg, altitude_m})
        .update({{"Altitude", altitude_m}, {"AltitudeMode", 1}, {"AMSLAltAboveTerrain", nullptr}});
  };
  double length_m = 0;
  for (size_t i = 1; i < path.size(); ++i) length_m += (path[i] - path[i - 1]).norm();
  const double speed_mps = length_m / mission.duration_s();

  if (type == kMultirotor) go_to(kTakeOff, path.front());
  if (speed_mps > 0)
    add(kChangeSpeed, kNoPlace, {type == kFixedWing ? 0 : 1, speed_mps, -1, 0, 0, 0, 0});
  for (const size_t index : kept) go_to(kWaypoint, path[index]);

  const LatLon home = to_earth(mission.area().earth(), path.front().head<2>());
  const nlohmann::json none = nlohmann::json::array();
  return {{"fileType", "Plan"},
          {"version", 1},
          {"groundStation", "ergoswarm"},
          {"mission",
           {{"version", 2},
            {"firmwareType", 0},
            {"vehicleType", type},
            {"cruiseSpeed", member.max_speed_mps()},
            {"hoverSpeed", member.max_speed_mps()},
            {"globalPlanAltitudeMode", 1},
            {"plannedHomePosition", {home.latitude_deg, home.longitude_deg, 0}},
            {"items", std::move(items)}}},
          {"geoFence", {{"version", 2}, {"circles", none}, {"polygons", none}}},
          {"rallyPoints", {{"version", 2}, {"points", none}}}};
}

}  // namespace

std::vector<WaypointFile> write_waypoint_files(const v1::Mission& mission,
                                               const std::vector<std::vector<Point>>& paths,
                                               const std::filesystem::path& folder) {
  std::vector<WaypointFile> files(paths.size());
  for (size_t agent = 0; agent < paths.size(); ++agent) {
    if (paths[agent].size() < 2) continue;
    const v1::Member& member = mission.agents(static_cast<int>(agent));
    std::set<size_t> kept;
    const Shortcut worst = choose_waypoints(mission, paths[agent], kept);
    const auto shares_layer = [&](const v1::Member& other) {
      return &other != &member && separation_between(mission, member, other);
    };
    files[agent] = {worst.trespasses ? "" : waypoint_file_name(member, agent), kept.size(),
                    worst.error_m, std::ranges::any_of(mission.agents(), shares_layer)};
    if (!worst.trespasses)
      write_file(folder / files[agent].name,
                 ground_station_plan(mission, member, paths[agent], kept).dump(2) + '\n');
  }
  return files;
}

}  // namespace ergoswarm
