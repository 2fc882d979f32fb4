#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/energy/station.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

Point read_stop(const Setting& setting, const FreeSpace& space, const v1::Area& area,
                v1::Station& station) {
  const std::vector<double> coordinates = read_position(setting, area);
  Point stop = Point::Zero();
  std::ranges::copy(coordinates, stop.data());
  if (!space.contains(stop)) setting.refuse("a place in the area, and in no keep-out");
  station.mutable_route()->Add(coordinates.begin(), coordinates.end());
  return stop;
}

// Agents ride on it, and cannot steer it.
void read_route(const Setting& route, const Point& first, const FreeSpace& space,
                const v1::Mission& mission, v1::Station& station) {
  if (needs_beacons(mission)) {
    route.fail(
        "agents that ride on a moving station cannot keep safety.separation; give them altitude "
        "layers, or keep the station still");
  }
  // A way through a keep-out also has a clearance of 0.
  double room = space.rings().empty() ? 0 : 0.01;
  for (const v1::Member& member : mission.agents()) {
    if (member.has_battery()) room = std::max(room, berth(mission, member));
  }
  const auto require_clear = [&](const Setting& setting, const Point& from, const Point& to) {
    if (space.clearance(from, to) >= room) return;
    setting.fail(fmt::format(
        "the way from [{:g}, {:g}] to [{:g}, {:g}] is too near a keep-out or the area's edge; "
        "expected a route that keeps the {:.3g} m from them that its agents need",
        from.x(), from.y(), to.x(), to.y(), room));
  };
  Point last = first;
  for (const Setting& setting : route.items("places", 1, kMaxCorners)) {
    const Point stop = read_stop(setting, space, mission.area(), station);
    require_clear(setting, last, stop);
    last = stop;
  }
  require_clear(route, last, first);
}

double read_station_speed(const Setting& setting, const v1::Mission& mission) {
  const double speed = setting.number(kSpeed);
  for (const v1::Member& member : mission.agents()) {
    const double most = least_speed(mission, member) / 2;
    if (!member.has_battery() || speed <= most) continue;
    setting.refuse(fmt::format("at most {:.3g} metres a second, half of what {} makes upwind", most,
                               member.name()));
  }
  return speed;
}

}  // namespace

void read_stations(const Setting& entries, v1::Mission& mission) {
  const std::vector<Setting> settings = entries.optional_items("stations", kMaxStations);
  if (settings.empty()) return;
  if (mission.area().upper_size() == 1 && needs_beacons(mission)) {
    entries.fail(
        "agents that keep safety.separation cannot pass each other on a line, so some could never "
        "reach a station; expected an area with 2 or 3 axes, or no separation");
  }
  const FreeSpace space = free_space(mission);
  for (const Setting& setting : settings) {
    const auto [position, slots, rate, route, speed] =
        setting.keys("position", "slots", "rate", "route", "speed");
    v1::Station& station = *mission.add_stations();
    const Point first = read_stop(position, space, mission.area(), station);
    station.set_slots(slots.or_default(1).whole_number(1, kMaxAgents));
    station.set_rate(rate.or_default(1).number({"number", 1e-3, 1e3}));
    if (route.given()) {
      read_route(route, first, space, mission, station);
      station.set_speed_mps(read_station_speed(speed, mission));
    } else if (speed.given()) {
      speed.fail("only a station with a route has one; remove it");
    }
    setting.blame([&] { std::ignore = lay_out_stations(mission, space); });
  }
}

}  // namespace ergoswarm
