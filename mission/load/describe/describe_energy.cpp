#include "ergoswarm/mission/load/describe/describe_energy.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/orders/advice.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

using Round = Sustainability::Round;

std::string about_s(double seconds) {
  return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 1 : 0);
}

const v1::Member& member_of(const v1::Mission& mission, const Round& round) {
  return mission.agents(static_cast<int>(round.first_agent));
}

std::string station_line(const v1::Station& station, int axes) {
  const auto first = station.route().begin();
  std::string line = fmt::format("station at ({:g}) with {}", fmt::join(first, first + axes, ", "),
                                 counted(station.slots(), "slot"));
  if (station.rate() != 1) line += fmt::format(" at {:g} times the rate", station.rate());
  if (station.speed_mps() > 0) {
    line += fmt::format(", going round {} at {:g} m/s",
                        counted(station.route_size() / axes, "place"), station.speed_mps());
  }
  return line;
}

std::optional<Shortfall> shortfall_of(const v1::Mission& mission, const Round& round) {
  if (round.first_flight_s >= mission.duration_s()) return std::nullopt;
  const v1::Member& member = member_of(mission, round);
  const v1::Battery& battery = member.battery();
  if (!round.has_station) {
    const double needed_s =
        (mission.duration_s() + round.trip.budget_s) / (battery.charge() - battery.reserve());
    return Shortfall{
        fmt::format("{} has no station to go to, and lands for good from about {} on",
                    member.group(), about_s(std::max(0.0, round.first_flight_s))),
        fmt::format("add a station that it can reach, or raise battery.endurance to {:.0f}",
                    std::ceil(needed_s))};
  }
  if (round.covering_s() > 0) return std::nullopt;
  // It should spend as long there as on the way.
  const double needed_s = (2 * round.there_and_back_s + round.trip.budget_s -
                           round.trip.expected_s + changeover_s(mission)) /
                          (1 - battery.reserve());
  return Shortfall{
      fmt::format("{} cannot fly to the target's far side and back on one charge", member.group()),
      fmt::format("add a nearer station, or raise battery.endurance to {:.0f}",
                  std::ceil(needed_s))};
}

Shortfall too_few_active(const v1::Mission& mission, const Sustainability& found) {
  const int wanted = static_cast<int>(mission.coordinator().min_active());
  Shortfall shortfall{
      fmt::format("only {} can be kept covering, not the {} of coordinator.min_active",
                  found.most_active, wanted),
      fmt::format("lower that to {}", found.most_active)};
  if (found.covering_wanted <= 0) return shortfall;
  const int team = mission.agents_size();
  const int enough = std::max(team, found.team_for(wanted));
  const int slots = std::max(found.slots, found.slots_for(static_cast<double>(enough) / team));
  shortfall.remedy +=
      fmt::format(", or have {} and {}", counted(enough, "such agent"), counted(slots, "slot"));
  return shortfall;
}

}  // namespace

Sustainability sustainability_of(const v1::Mission& mission) {
  if (has_batteries(mission)) return assess_sustainability(Scenario(mission));
  return {.most_active = mission.agents_size()};
}

std::vector<std::string> energy_lines(const v1::Mission& mission, const Sustainability& found) {
  std::vector<std::string> lines;
  for (const v1::Station& station : mission.stations()) {
    lines.push_back(station_line(station, mission.area().upper_size()));
  }
  for (const Round& round : found.rounds) {
    const v1::Member& member = member_of(mission, round);
    const v1::Battery& battery = member.battery();
    lines.push_back(fmt::format("{}: {:g} s at full speed, {:g} s to charge, {} in reserve",
                                member.group(), battery.endurance_s(), battery.recharge_s(),
                                percent(battery.reserve())));
    if (!round.has_station) continue;
    lines.push_back(fmt::format("  lands within about {:.{}f} m of a station", round.lands_within_m,
                                round.lands_within_m < 1 ? 2 : 0));
    if (round.covering_s() <= 0) continue;
    lines.push_back(fmt::format("  a round: {} covering, up to {} there and back, {} in a slot",
                                about_s(round.covering_s()), about_s(round.there_and_back_s),
                                about_s(round.charging_s)));
  }
  if (found.rounds.empty()) {
    if (!lines.empty()) lines.emplace_back("no agent has a battery, so none will call there");
  } else if (!found.needs_charging) {
    lines.emplace_back("the mission is over before anybody has to land");
  } else if (found.slots_wanted > 0) {
    lines.push_back(
        fmt::format("the team keeps {:.1f} slots busy; by taking turns, {} can be kept covering",
                    found.slots_wanted, found.most_active));
  }
  return lines;
}

std::vector<Shortfall> shortfalls(const v1::Mission& mission, const Sustainability& found) {
  std::vector<Shortfall> all;
  for (const Round& round : found.rounds) {
    if (const auto shortfall = shortfall_of(mission, round)) all.push_back(*shortfall);
  }
  if (const auto& far = found.out_of_reach; !far.empty() && found.needs_charging) {
    const std::string others = far.size() > 1 ? fmt::format(" and {} more", far.size() - 1) : "";
    all.push_back({fmt::format("{}{} cannot get from the start to a station with the reserve",
                               mission.agents(static_cast<int>(far[0])).name(), others),
                   "start nearer to one, or with more charge"});
  }
  if (!found.has_enough_slots()) {
    all.push_back(
        {fmt::format("with {} in reach, agents will have to wait on the ground",
                     counted(found.slots, "slot")),
         fmt::format("have {}, or raise the stations' rate", counted(found.slots_for(1), "slot"))});
  }
  if (found.most_active < static_cast<int>(mission.coordinator().min_active())) {
    all.push_back(too_few_active(mission, found));
  }
  return all;
}

std::vector<std::string> coordinator_lines(const v1::Mission& mission) {
  if (!mission.has_coordinator()) return {};
  const v1::Coordination& coordinator = mission.coordinator();
  std::vector<std::string> lines;
  if (!coordinator.bands_source().empty()) lines.push_back("bands: " + coordinator.bands_source());
  if (coordinator.recharge()) {
    lines.emplace_back("turns at the stations");
    if (coordinator.min_active() > 0) {
      lines.back() += fmt::format(", with at least {} covering", coordinator.min_active());
    }
  }
  if (lines.empty())
    lines.emplace_back("none: the coordinator has no bands and no charges to plan");
  return lines;
}

}  // namespace ergoswarm
