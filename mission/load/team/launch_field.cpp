#include "ergoswarm/mission/load/team/launch_field.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Eigen/Geometry>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/vehicles.h"
#include "ergoswarm/planner/draw.h"

namespace ergoswarm {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

// Anything smaller is a pocket, such as the inside of a shelf on a map.
constexpr double kPocketShare = 0.05;

FreeSpace space_of(const v1::Patch& patch, Box box) {
  const std::vector<Ring> rings = rings_of(patch);
  Eigen::AlignedBox2d bounds;
  for (const Spot& corner : rings.front()) bounds.extend(corner);
  box.lower.head<2>() = bounds.min();
  box.upper.head<2>() = bounds.max();
  return FreeSpace(box, rings);
}

Point draw_point(const Box& box, std::mt19937_64& random) {
  constexpr double kMargin = 0.05;
  Point point = Point::Zero();
  for (int axis = 0; axis < box.dimensions; ++axis) {
    point[axis] = box.lower[axis] + box.size()[axis] * draw_between(kMargin, 1 - kMargin, random);
  }
  return point;
}

}  // namespace

State Pose::state() const {
  return {.position = position,
          .heading = std::remainder(90 - bearing_deg, 360) * kRadiansPerDegree};
}

Point Pose::ahead(double metres) const {
  const double heading = state().heading;
  return position + metres * Point(std::cos(heading), std::sin(heading), 0);
}

LaunchField::LaunchField(const v1::Mission& mission)
    : mission_(mission), space_(free_space(mission)) {
  double largest = 0;
  for (const v1::Patch& patch : mission.area().free()) largest = std::max(largest, area_of(patch));
  for (const v1::Patch& patch : mission.area().free()) {
    const double area = area_of(patch);
    if (area >= kPocketShare * largest) lots_.push_back({space_of(patch, space_.box()), area});
  }
  if (lots_.empty()) lots_.push_back({space_, 1});
}

bool LaunchField::Lot::is_pocket(const Point& spot, double berth) {
  if (berth == 0 || space.rings().empty()) return false;
  const Roadmap& roadmap = roadmaps.try_emplace(berth, space, berth).first->second;
  return Routes(roadmap, spot.head<2>()).reached().size() < kPocketShare * roadmap.places().size();
}

std::optional<Pose> LaunchField::draw(const v1::Member& member, std::optional<double> bearing_deg,
                                      std::mt19937_64& random) {
  // Every lot gets a member before any gets a second, and then they go by area.
  std::vector<Lot*> lots;
  lots.reserve(lots_.size());
  for (Lot& lot : lots_) lots.push_back(&lot);
  std::ranges::stable_sort(lots, {},
                           [](const Lot* lot) { return (lot->members + 1e-3) / lot->area_m2; });

  constexpr int kTries = 5000;
  const std::unique_ptr<Dynamics> dynamics = dynamics_of(mission_, member);
  for (Lot* lot : lots) {
    for (int tried = 0; tried < kTries; ++tried) {
      Pose pose{draw_point(lot->space.box(), random)};
      if (!lot->space.contains(pose.position)) continue;
      if (member.max_turn_rate_radps() > 0) {
        pose.bearing_deg = bearing_deg.value_or(static_cast<double>(random() % 360));
      }
      const Refuge refuge = dynamics->refuge(pose.state(), 0);
      if (room_from_walls(member, refuge) <= 0 || room_from_others(member, refuge) <= 0) continue;
      // There may be nothing but pockets.
      if (tried > kTries / 2 || !lot->is_pocket(refuge.axis.from, berth(mission_, member)))
        return pose;
    }
  }
  return std::nullopt;
}

bool LaunchField::has_way_out(const v1::Member& member, const Point& position) const {
  const double room = berth(mission_, member);
  return room == 0 || space_.haven(space_.nearest_free(position), room).has_value();
}

void LaunchField::reserve(const v1::Member& member, const Point& position) {
  occupants_[member.name()] = {&member, {{position, position}}, position};
}

Pose LaunchField::face(const v1::Member& member, const Point& position,
                       std::optional<double> bearing_deg) const {
  if (bearing_deg || member.max_turn_rate_radps() == 0) return {position, bearing_deg.value_or(0)};
  const std::unique_ptr<Dynamics> dynamics = dynamics_of(mission_, member);
  const double reach_m = dynamics->max_speed() * dynamics->braking_time();
  // A refuge is best. Failing that, a way that is open and leads away from the others.
  const auto merit = [&](const Pose& pose) {
    const Refuge refuge = dynamics->refuge(pose.state(), 0);
    const Point ahead = pose.ahead(reach_m);
    double apart_m = HUGE_VAL;
    for (const auto& [name, other] : occupants_) {
      if (other.member == &member || !separation_between(mission_, member, *other.member)) continue;
      apart_m = std::min(apart_m, (ahead - other.ahead).norm());
    }
    const bool has_refuge =
        room_from_walls(member, refuge) > 0 && room_from_others(member, refuge) >= 0;
    const bool is_open = space_.clearance(pose.ahead(1e-3 * reach_m), ahead) > 0;
    return std::tuple(
        has_refuge, is_open,
        std::min(apart_m, space_.clearance(ahead) + mission_.safety().separation_m()));
  };
  Pose best{position};
  auto most = merit(best);
  for (int bearing = 5; bearing < 360; bearing += 5) {
    const Pose pose{position, static_cast<double>(bearing)};
    if (const auto its = merit(pose); its > most) std::tie(best, most) = std::pair(pose, its);
  }
  return best;
}

void LaunchField::occupy(const v1::Member& member, const Pose& pose) {
  const std::unique_ptr<Dynamics> dynamics = dynamics_of(mission_, member);
  occupants_[member.name()] = {&member, dynamics->refuge(pose.state(), 0),
                               pose.ahead(2 * dynamics->loiter_radius())};
  for (Lot& lot : lots_) lot.members += lot.space.contains(pose.position) ? 1 : 0;
}

double LaunchField::room_from_walls(const v1::Member& member, const Refuge& refuge) const {
  constexpr double kSpare = 1.05;
  const double needed = mission_.safety().clearance_m() + 2 * position_error(mission_, member);
  return space_.clearance(refuge.axis.from) - kSpare * (refuge.radius + needed);
}

double LaunchField::room_from_others(const v1::Member& member, const Refuge& refuge) const {
  double least = HUGE_VAL;
  for (const auto& [name, occupant] : occupants_) {
    const auto& [other, theirs, ahead] = occupant;
    const std::optional<double> separation = separation_between(mission_, member, *other);
    if (other == &member || !separation) continue;
    const double errors = position_error(mission_, member) + position_error(mission_, *other);
    least = std::min(least, (refuge.axis.from - theirs.axis.from).norm() - refuge.radius -
                                theirs.radius - *separation - 2 * errors);
  }
  return least;
}

}  // namespace ergoswarm
