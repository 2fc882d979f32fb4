#include <cmath>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include "ergoswarm/mission/load/real/real_vehicles.h"
#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/team/starts.h"
#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {
namespace {

std::vector<double> read_max_accel(const Setting& setting, int dimensions) {
  if (!setting.is_list()) return {setting.number(kAcceleration)};
  std::vector<double> limits;
  for (const Setting& axis : setting.per_axis(dimensions)) {
    limits.push_back(axis.number(kAcceleration));
  }
  return limits;
}

// Events and links name agents and groups alike, so no two of either may share a name.
class TakenNames {
 public:
  void take(const std::string& name, const Setting& setting) {
    if (name == "coordinator") setting.fail("coordinator is reserved; expected another name");
    if (!names_.insert(name).second) {
      setting.fail(fmt::format(
          "{} already names a group or an agent; expected each group to have its own name", name));
    }
  }

 private:
  std::set<std::string> names_;
};

// Limits that the model lacks are checked and ignored, so that a sweep can vary the model.
void read_limits(const std::array<Setting, 4>& keys, const v1::Mission& mission,
                 v1::Member& member) {
  const auto& [dynamics, max_speed, max_accel, max_turn_rate] = keys;
  const int axes = mission.area().upper_size();

  const DynamicsModel& model = dynamics.choice(dynamics_models());
  if (model.needs_max_turn_rate && axes != 2) {
    dynamics.refuse(fmt::format("an integrator, as the area has {} and {} needs two",
                                axes == 1 ? "one axis" : "three axes", model.name));
  }
  member.set_dynamics(std::string(model.name));
  member.set_max_speed_mps(max_speed.number(kSpeed));
  const double wind = std::hypot(mission.wind().east_mps(), mission.wind().north_mps());
  if (member.max_speed_mps() <= wind) {
    max_speed.refuse(fmt::format("more than the wind's {:.3g} metres a second", wind));
  }
  if (model.needs_max_accel || max_accel.given()) {
    const std::vector<double> limits = read_max_accel(max_accel, axes);
    if (model.needs_max_accel) member.mutable_max_accel_mps2()->Add(limits.begin(), limits.end());
  }
  if (model.needs_max_turn_rate || max_turn_rate.given()) {
    const double rate = max_turn_rate.number({"number of radians a second", 1e-4, 1e4});
    if (model.needs_max_turn_rate) member.set_max_turn_rate_radps(rate);
  }
}

// No multirotor stops at once, or knows its place exactly. With stock settings both autopilots stop
// from 3 m/s within 3 m, as this acceleration does.
void suit_a_drone(const std::array<Setting, 4>& keys) {
  constexpr double kDroneAccel = 1.5;
  constexpr double kDroneNoiseM = 0.3;
  const auto& [dynamics, max_accel, position_noise, altitude] = keys;
  if (dynamics.choice(dynamics_models()).needs_max_turn_rate) {
    dynamics.refuse("double_integrator, as only multirotors are flown over MAVLink");
  }
  dynamics.resolve_to(YamlNode::scalar("double_integrator"));
  std::ignore = max_accel.or_default(kDroneAccel);
  std::ignore = position_noise.or_default(kDroneNoiseM);
  std::ignore = altitude.number({"number of metres above home", 2, 1e4});
}

v1::Sensor read_sensor(const Setting& setting) {
  const auto [radius, detection, detector] = setting.keys("radius", "detection", "detector");
  v1::Sensor sensor;
  sensor.set_radius_m(radius.number(kLength));
  sensor.set_detection(detection.or_default(1).number(kChance));
  return sensor;
}

v1::Battery read_battery(const Setting& setting) {
  const auto [endurance, recharge, reserve, idle, charge] =
      setting.keys("endurance", "recharge", "reserve", "idle", "charge");
  constexpr Quantity kShare{"share", 0, 1};
  v1::Battery battery;
  battery.set_endurance_s(endurance.number(kDuration));
  battery.set_recharge_s(recharge.or_default(battery.endurance_s()).number(kDuration));
  battery.set_reserve(reserve.or_default(0.15).number({"share", 0, 0.9}));
  battery.set_idle(idle.or_default(0.6).number(kShare));
  battery.set_charge(charge.or_default(1).number(kShare));
  if (battery.charge() <= battery.reserve()) {
    charge.refuse(fmt::format("more than the reserve of {}", battery.reserve()));
  }
  return battery;
}

std::vector<double> read_layers(const Setting& altitude, const Setting& step, size_t count,
                                const v1::Mission& mission) {
  if (mission.agents_size() > 0 && mission.agents(0).has_altitude_m() != altitude.given()) {
    altitude.refuse("an altitude for every group, or for none");
  }
  if (!altitude.given() && !step.given()) return {};
  if (mission.area().upper_size() != 2) altitude.fail("layers need an area with two axes");
  std::vector<double> layers{altitude.number(kCoordinate)};
  const double rise = step.or_default(0.0).number(kLength.at_least(0));
  while (layers.size() < count) layers.push_back(layers[0] + rise * layers.size());
  return layers;
}

GroupStart read_group(const Setting& setting, TakenNames& taken, v1::Mission& mission) {
  const auto [name, count, dynamics, max_speed, max_accel, max_turn_rate, start, heading, altitude,
              altitude_step, position_noise, sensor, battery, vehicle, goal] =
      setting.keys("name", "count", "dynamics", "max_speed", "max_accel", "max_turn_rate", "start",
                   "heading", "altitude", "altitude_step", "position_noise", "sensor", "battery",
                   "vehicle", "goal");

  v1::Member member;
  member.set_group(name.or_default("agent").name());
  taken.take(member.group(), name);

  const size_t size = count.or_default(1).whole_number(1, kMaxAgents);
  if (size + mission.agents_size() > kMaxAgents) {
    count.refuse(fmt::format("at most {} agents in all, and earlier groups have {}", kMaxAgents,
                             mission.agents_size()));
  }
  const std::vector<v1::Vehicle> vehicles = read_real_vehicles(vehicle, size, mission);
  if (!vehicles.empty() && vehicles.front().has_port()) {
    suit_a_drone({dynamics, max_accel, position_noise, altitude});
  }
  read_limits({dynamics, max_speed, max_accel, max_turn_rate}, mission, member);
  if (position_noise.given())
    member.set_position_noise_m(position_noise.number(kLength.at_least(0)));
  if (sensor.given()) *member.mutable_sensor() = read_sensor(sensor);
  if (battery.given()) *member.mutable_battery() = read_battery(battery);
  const std::vector<v1::Vehicle::Port> detectors =
      sensor.given() ? read_detectors(sensor.key("detector"), size)
                     : std::vector<v1::Vehicle::Port>();
  const std::vector<double> layers = read_layers(altitude, altitude_step, size, mission);

  GroupStart group{start, heading, mission.agents_size(), static_cast<int>(size)};
  for (size_t i = 0; i < size; ++i) {
    member.set_name(fmt::format("{}-{}", member.group(), i + 1));
    taken.take(member.name(), name);
    if (!layers.empty()) member.set_altitude_m(layers[i]);
    if (!vehicles.empty()) *member.mutable_vehicle() = vehicles[i];
    if (!detectors.empty()) *member.mutable_sensor()->mutable_detector() = detectors[i];
    *mission.add_agents() = member;
  }
  return group;
}

}  // namespace

void read_agents(const Setting& groups, v1::Mission& mission) {
  TakenNames taken;
  std::vector<GroupStart> starts;
  for (const Setting& setting : groups.items("groups of agents", 1, kMaxAgents)) {
    starts.push_back(read_group(setting, taken, mission));
  }
  read_starts(starts, mission);
}

Roster::Roster(const v1::Mission& mission) : mission_(mission) {
  size_t group = 0;
  std::uint32_t agent = 0;
  for (const v1::Member& member : mission.agents()) {
    if (names_.empty() || names_[group] != member.group()) {
      group = names_.size();
      names_.emplace_back(member.group());
      agents_.emplace_back();
    }
    agents_[group].push_back(agent);
    names_.emplace_back(member.name());
    agents_.push_back({agent++});
  }
}

std::vector<std::uint32_t> Roster::agents(const Setting& names, std::string_view or_else) const {
  const std::string expected =
      fmt::format("the name of an agent or a group, such as {} or {}{}{}", names_.back(), names_[0],
                  or_else.empty() ? "" : "; or else only ", or_else);
  std::vector<std::uint32_t> found;
  std::vector<bool> named(mission_.agents_size());
  for (const Setting& name :
       names.is_list() ? names.items("names", 1, kMaxAgents) : std::vector{names}) {
    for (const std::uint32_t agent : agents_[name.index_in(names_, expected)]) {
      if (named[agent]) {
        name.fail(fmt::format("{} is named twice; expected each agent once",
                              mission_.agents(agent).name()));
      }
      named[agent] = true;
      found.push_back(agent);
    }
  }
  return found;
}

}  // namespace ergoswarm
