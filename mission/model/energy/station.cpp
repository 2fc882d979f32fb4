#include "ergoswarm/mission/model/energy/station.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

// What the widest and fastest of the agents need of a landing place.
struct Room {
  double from_walls = 0;
  double between_places = 0;
  std::uint32_t visitors = 0;
};

// A fixed wing on a layer of its own needs no room from the rest, however wide its circle.
bool avoids_another(const v1::Mission& mission, const v1::Member& member) {
  return std::ranges::any_of(mission.agents(), [&](const v1::Member& other) {
    return &other != &member && (separation_from_column(mission, member, other) ||
                                 separation_from_column(mission, other, member));
  });
}

Room room_for(const v1::Mission& mission) {
  const double step = mission.time_step_s();
  const bool has_beacons = needs_beacons(mission);
  Room room;
  for (const v1::Member& member : mission.agents()) {
    if (!member.has_battery()) continue;
    ++room.visitors;
    const double stride = member.max_speed_mps() * step;
    const double loiter = dynamics_of(mission, member)->loiter_radius();
    double gap = stride + 2 * position_error(mission, member);
    if (has_beacons && avoids_another(mission, member)) {
      // The safety filter's margin: shyness, errors, and how far a neighbour gets unnoticed.
      const double unnoticed = member.max_speed_mps() * (link_delay(mission) + 2 * step);
      gap += 1.3 * mission.safety().separation_m() + 2 * position_error(mission, member) +
             unnoticed + 2 * loiter;
    }
    room.from_walls = std::max(room.from_walls, berth(mission, member) + 0.1 * stride);
    room.between_places = std::max(room.between_places, 2 * gap);
  }
  return room;
}

// The nearest points of a lattice that are in sight of its middle, and clear of other stations'.
std::vector<Point> places_round(const Point& station, std::uint32_t count, const Room& room,
                                const FreeSpace& space, std::vector<Point>& taken) {
  const Point middle = space.haven(station, room.from_walls).value_or(station);
  const int columns =
      3 + 2 * static_cast<int>(space.box().dimensions > 1 ? std::sqrt(count + taken.size())
                                                          : count + taken.size());
  const int rows = space.box().dimensions > 1 ? columns : 0;
  std::vector<Point> lattice;
  for (int row = -rows; row <= rows; ++row) {
    for (int column = -columns; column <= columns; ++column) {
      lattice.emplace_back(middle + room.between_places * Point(column, row, 0));
    }
  }
  std::ranges::stable_sort(lattice, {},
                           [&](const Point& point) { return (point - middle).norm(); });

  std::vector<Point> offsets;
  for (const Point& point : lattice) {
    const auto is_near = [&](const Point& other) {
      return (other - point).norm() < 0.99 * room.between_places;
    };
    if (offsets.size() == count) break;
    if (space.clearance(middle, point, room.from_walls) < 0.99 * room.from_walls ||
        std::ranges::any_of(taken, is_near)) {
      continue;
    }
    offsets.emplace_back(point - station);
  }
  for (const Point& offset : offsets) taken.emplace_back(station + offset);
  return offsets;
}

}  // namespace

Station::Station(const v1::Station& station, int dimensions, std::vector<Point> places)
    : route_(to_points(station.route(), dimensions)),
      speed_(station.speed_mps()),
      slots_(station.slots()),
      rate_(station.rate()),
      places_(std::move(places)) {
  for (size_t i = 0; i < route_.size(); ++i) {
    lap_m_ += (route_[(i + 1) % route_.size()] - route_[i]).norm();
  }
  if (route_.empty() || slots_ == 0 || !(rate_ > 0 && speed_ >= 0) ||
      !std::isfinite(lap_m_ + rate_ + speed_)) {
    throw BadInput("a station needs a finite position, a slot and a rate");
  }
  if (lap_m_ == 0) speed_ = 0;
  for (const Point& offset : places_) radius_ = std::max(radius_, offset.norm());
}

Point Station::position(double time_s) const {
  double left_m = speed_ > 0 ? std::fmod(speed_ * time_s, lap_m_) : 0;
  for (size_t i = 0; i < route_.size() && left_m > 0; ++i) {
    const Point leg = route_[(i + 1) % route_.size()] - route_[i];
    if (left_m < leg.norm()) return route_[i] + leg * (left_m / leg.norm());
    left_m -= leg.norm();
  }
  return route_.front();
}

std::vector<Station> lay_out_stations(const v1::Mission& mission, const FreeSpace& space) {
  if (mission.stations().empty()) return {};
  const int dimensions = space.box().dimensions;
  const Room room = room_for(mission);
  std::vector<Point> taken;
  std::vector<Station> stations;
  for (const v1::Station& station : mission.stations()) {
    const Station bare(station, dimensions, {});
    std::vector<Point> places;
    if (bare.speed() == 0)
      places = places_round(bare.position(0), room.visitors, room, space, taken);
    if (places.size() < room.visitors && needs_beacons(mission)) {
      throw BadInput(fmt::format(
          "there is room round it for {} of the {} agents to land {:.3g} m apart; expected a more "
          "open place, altitude layers, or less of what keeps them apart: safety.separation, "
          "position_noise, gusts and a fixed wing's circle",
          places.size(), room.visitors, room.between_places));
    }
    places.resize(room.visitors, places.empty() ? Point(Point::Zero()) : Point(places.back()));
    stations.emplace_back(station, dimensions, std::move(places));
  }
  return stations;
}

}  // namespace ergoswarm
