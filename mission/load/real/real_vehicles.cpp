#include "ergoswarm/mission/load/real/real_vehicles.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include <fmt/format.h>

#include "ergoswarm/mission/load/real/vehicle_address.h"
#include "ergoswarm/mission/model/hosts.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {
namespace {

std::vector<Setting> one_for_each(const Setting& setting, std::string_view noun, size_t count) {
  return setting.is_list() ? setting.items(noun, count, count) : std::vector(count, setting);
}

double read_silence(const Setting& setting) {
  return setting.given() ? setting.number(kInterval.at_least(3)) : 0;
}

// A whole path may be one on the agent's computer alone.
std::string read_key_path(const Setting& setting) {
  return setting.text().starts_with('/') ? setting.text() : setting.file().string();
}

void require_ground_for_drones(const Setting& mavlink, const v1::Area& area) {
  if (area.upper_size() != 2)
    mavlink.fail("a drone keeps to its altitude; expected an area with two axes");
  if (!area.has_earth()) {
    mavlink.fail(
        "a drone needs an area on the Earth; give area.origin: {lat, lon}, or an area.file in "
        "degrees");
  }
}

// What two agents on one computer cannot share. Several can send to one router, for as many
// systems.
auto claim_of(const v1::Mission& mission, std::uint32_t agent) {
  const v1::Vehicle& vehicle = mission.agents(static_cast<int>(agent)).vehicle();
  const v1::Vehicle::Port& port = vehicle.has_port() ? vehicle.port() : vehicle.bridge();
  const bool connects = port.kind() == port.KIND_UDP_OUT || port.kind() == port.KIND_TCP_OUT;
  const bool is_serial = port.kind() == port.KIND_SERIAL;
  return std::tuple(mission.hosts().empty() ? "" : host_of(mission, agent).ssh(), port.kind(),
                    connects || is_serial ? port.place() : "", is_serial ? 0 : port.number(),
                    connects ? vehicle.system() : 0);
}

void check_real_member(const Setting& vehicle, const v1::Mission& mission, std::uint32_t agent) {
  constexpr double kLongestStepS = 0.5;
  const v1::Member& member = mission.agents(static_cast<int>(agent));
  if (mission.time_step_s() > kLongestStepS) {
    vehicle.fail(
        fmt::format("a real vehicle needs frequent commands; expected a time_step of at most {} s",
                    kLongestStepS));
  }
  if (member.has_battery() && !mission.stations().empty()) {
    vehicle.fail(
        "a real vehicle never sets off from a station unasked; leave out stations, and it "
        "returns home for a new battery");
  }
  const auto kills = [&](const v1::Event& event) {
    return event.has_kill() && event.kill() == agent;
  };
  if (std::ranges::any_of(mission.events(), kills)) {
    vehicle.fail(
        fmt::format("an event kills {}, which would leave its vehicle with no agent; "
                    "expected `send: land` or `send: stop`",
                    member.name()));
  }
  const double least_silence_s = 3 * mission.comms().period_s() + mission.comms().latency_s();
  if (member.vehicle().team_timeout_s() > 0 &&
      member.vehicle().team_timeout_s() < least_silence_s) {
    vehicle.key("team_timeout")
        .refuse(fmt::format("at least {:g} s, as teammates speak only each comms.period",
                            least_silence_s));
  }
  const bool hears_nobody =
      mission.agents_size() == 1 ||
      scheme_named(mission.comms().scheme()).medium == Scheme::Medium::kNothing;
  if (member.vehicle().team_timeout_s() > 0 && hears_nobody) {
    vehicle.key("team_timeout")
        .fail("the agent has no teammate to hear; expected a team that shares records");
  }
}

}  // namespace

std::vector<v1::Vehicle> read_real_vehicles(const Setting& setting, size_t count,
                                            const v1::Mission& mission) {
  if (!setting.given()) return {};
  const auto [mavlink, bridge, system, signing_key, team_timeout, operator_timeout] = setting.keys(
      "mavlink", "bridge", "system", "signing_key", "team_timeout", "operator_timeout");
  setting.require_one_of({mavlink, bridge});
  if (mavlink.written()) require_ground_for_drones(mavlink, mission.area());
  for (const Setting& key : {system, signing_key}) {
    if (key.given() && bridge.written()) key.fail("only mavlink takes it; remove it");
  }

  const auto addresses =
      one_for_each(mavlink.written() ? mavlink : bridge, "addresses, one for each member", count);
  const auto systems = one_for_each(system, "system ids, one for each member", count);
  const auto keys = one_for_each(signing_key, "files, one for each member", count);
  std::vector<v1::Vehicle> vehicles(count);
  for (size_t i = 0; i < count; ++i) {
    v1::Vehicle& vehicle = vehicles[i];
    vehicle.set_address(addresses[i].text());
    if (mavlink.written()) {
      *vehicle.mutable_port() =
          addresses[i].blame([&] { return parse_mavlink_address(vehicle.address()); });
    } else {
      *vehicle.mutable_bridge() =
          addresses[i].blame([&] { return parse_bridge_address(vehicle.address()); });
    }
    if (system.given()) vehicle.set_system(systems[i].whole_number(1, UINT8_MAX));
    if (signing_key.given()) vehicle.set_signing_key_file(read_key_path(keys[i]));
    vehicle.set_team_timeout_s(read_silence(team_timeout));
    vehicle.set_operator_timeout_s(read_silence(operator_timeout));
  }
  return vehicles;
}

std::vector<v1::Vehicle::Port> read_detectors(const Setting& setting, size_t count) {
  if (!setting.given()) return {};
  std::vector<v1::Vehicle::Port> ports;
  for (const Setting& address : one_for_each(setting, "addresses, one for each member", count)) {
    const std::string text = address.text();
    ports.push_back(address.blame([&] { return parse_bridge_address(text); }));
  }
  return ports;
}

void check_detectors(const Setting& groups, const v1::Mission& mission) {
  std::set<std::pair<std::string, std::uint32_t>> taken;
  for (int agent = 0; agent < mission.agents_size(); ++agent) {
    const v1::Member& member = mission.agents(agent);
    for (const std::uint32_t port :
         {member.vehicle().bridge().number(), member.sensor().detector().number()}) {
      if (port == 0) continue;
      if (taken.emplace(mission.hosts().empty() ? "" : host_of(mission, agent).ssh(), port).second)
        continue;
      groups.fail(
          fmt::format("{} would listen on port {}, which another detector or bridge has on that "
                      "computer; expected a list with an address for each member",
                      member.name(), port));
    }
  }
}

void check_real_vehicles(const Setting& groups, const v1::Mission& mission) {
  if (!has_real_vehicles(mission)) return;
  const std::vector<Setting> settings = groups.items("groups of agents", 1, kMaxAgents);
  std::map<decltype(claim_of(mission, 0)), std::string> claims;
  size_t group = 0;
  for (int agent = 0; agent < mission.agents_size(); ++agent) {
    const v1::Member& member = mission.agents(agent);
    if (agent > 0 && member.group() != mission.agents(agent - 1).group()) ++group;
    if (!member.has_vehicle()) continue;
    const Setting vehicle = settings[group].key("vehicle");
    check_real_member(vehicle, mission, agent);
    const auto [claim, is_first] = claims.emplace(claim_of(mission, agent), member.name());
    if (is_first) continue;
    vehicle.fail(
        fmt::format("{} and {} would share {} on one computer; expected a list with an "
                    "address for each member, or `hosts` that part them",
                    claim->second, member.name(), shown(member.vehicle().address())));
  }
}

}  // namespace ergoswarm
