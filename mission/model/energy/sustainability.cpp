#include "ergoswarm/mission/model/energy/sustainability.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/orders/advice.h"

namespace ergoswarm {
namespace {

// Rounds of unequal length do not fit together without gaps.
constexpr double kUsableShare = 0.95;

// A lattice over the ground where the target has any mass to speak of, on the mission's axes.
std::vector<Point> places_worth_covering(const Scenario& scenario) {
  constexpr double kShareOfEven = 0.1;
  const Box& box = scenario.basis().box();
  const int side = box.dimensions == 3 ? 5 : 10;
  std::vector<Point> places;
  for (int cell = 0; cell < std::pow(side, box.dimensions); ++cell) {
    Point point = box.lower;
    for (int axis = 0, rest = cell; axis < box.dimensions; ++axis, rest /= side) {
      point[axis] += box.size()[axis] * (rest % side + 0.5) / side;
    }
    const Point place = scenario.from_planning(point);
    if (scenario.space().contains(place) &&
        scenario.basis().values(point).dot(scenario.target()) >= kShareOfEven) {
      places.push_back(place);
    }
  }
  return places;
}

Trip to_nearest_station(const Scenario& scenario, const TripTimer& timer, const Point& from,
                        double now) {
  Trip nearest;
  for (const Station& station : scenario.stations()) {
    const Trip trip = timer.to(*scenario.task(), from, station, now);
    if (trip.budget_s < nearest.budget_s) nearest = trip;
  }
  return nearest;
}

double way_back_s(const Scenario& scenario, const TripTimer& timer, const Point& place,
                  double now) {
  double seconds = HUGE_VAL;
  for (const Station& station : scenario.stations())
    seconds =
        std::min(seconds, timer.to(*scenario.task(), station.place(0, now), place).expected_s);
  return seconds;
}

double mean_rate(const Scenario& scenario) {
  double sum = 0;
  double slots = 0;
  for (const Station& station : scenario.stations()) {
    sum += station.rate() * station.slots();
    slots += station.slots();
  }
  return sum / slots;
}

// A station that walls keep from some is only worth the slots that the others would keep busy.
int slots_in_reach(const Scenario& scenario, const Station& station) {
  double busy = 0;
  bool serves_all = true;
  for (std::uint32_t agent = 0; agent < scenario.team_size(); ++agent) {
    if (!scenario.member(agent).has_battery()) continue;
    const Point start = scenario.start(agent).position;
    if (!std::isfinite(
            TripTimer(scenario, agent).to(*scenario.task(), start, station, 0).budget_s)) {
      serves_all = false;
      continue;
    }
    const v1::Battery& battery = scenario.member(agent).battery();
    busy += 1 / (1 + station.rate() * battery.endurance_s() / battery.recharge_s());
  }
  const int slots = static_cast<int>(station.slots());
  return serves_all ? slots : std::min(slots, static_cast<int>(std::ceil(busy / kUsableShare)));
}

Sustainability::Round round_of(const Scenario& scenario, std::uint32_t agent,
                               std::vector<Point> places) {
  const v1::Mission& mission = scenario.mission();
  const v1::Battery& battery = scenario.member(agent).battery();
  const TripTimer timer(scenario, agent);
  const Point start = scenario.start(agent).position;
  Sustainability::Round round{.first_agent = agent, .trip = {0, 0}};
  round.has_station = std::isfinite(to_nearest_station(scenario, timer, start, 0).budget_s);
  // The start counts only if no place does: the way from it is flown once.
  const auto is_cut_off = [&](const Point& place) {
    return !std::isfinite(timer.to(*scenario.task(), place, start).budget_s);
  };
  if (std::ranges::all_of(places, is_cut_off)) places.push_back(start);
  for (double index = 0; const Point& place : places) {
    // A moving station is somewhere else for each.
    const double now = mission.duration_s() * index++ / static_cast<double>(places.size());
    const Trip trip = round.has_station ? to_nearest_station(scenario, timer, place, now)
                                        : timer.to(*scenario.task(), place, start);
    if (!std::isfinite(trip.budget_s)) continue;
    if (trip.budget_s > round.trip.budget_s) round.trip = trip;
    const double back_s = mission.has_wind() ? way_back_s(scenario, timer, place, now) : HUGE_VAL;
    round.there_and_back_s =
        std::max(round.there_and_back_s,
                 trip.expected_s + (std::isfinite(back_s) ? back_s : trip.expected_s));
  }
  round.first_flight_s = seconds_left(battery, battery.charge()) - round.trip.budget_s;
  if (!round.has_station) return round;

  for (const Station& station : scenario.stations()) {
    round.lands_within_m = std::max(round.lands_within_m, station.radius());
  }
  round.lands_within_m += 1.1 * scenario.dynamics(agent).loiter_radius();
  const double changeover = mission.coordinator().recharge() ? changeover_s(mission) : 0;
  round.flying_s = std::max(
      0.0, seconds_left(battery, 1) - (round.trip.budget_s - round.trip.expected_s) - changeover);
  round.charging_s =
      round.flying_s / battery.endurance_s() * battery.recharge_s() / mean_rate(scenario) +
      changeover;
  return round;
}

}  // namespace

bool Sustainability::has_enough_slots() const { return slots >= slots_for(1); }

int Sustainability::slots_for(double times) const {
  int chargers = 0;
  for (const Round& round : rounds) chargers += round.has_station ? round.agents : 0;
  return static_cast<int>(
      std::ceil(times * std::min<double>(chargers, slots_wanted / kUsableShare)));
}

int Sustainability::team_for(int active) const {
  return static_cast<int>(std::ceil(team_size * active / covering_wanted));
}

Sustainability assess_sustainability(const Scenario& scenario) {
  Sustainability found{.team_size = static_cast<int>(scenario.team_size())};
  for (const Station& station : scenario.stations())
    found.slots += slots_in_reach(scenario, station);
  const std::vector<Point> places = places_worth_covering(scenario);
  int tireless = 0;
  for (std::uint32_t agent = 0; agent < scenario.team_size(); ++agent) {
    const v1::Member& member = scenario.member(agent);
    if (!member.has_battery()) {
      ++tireless;
      continue;
    }
    if (agent == 0 || scenario.member(agent - 1).group() != member.group()) {
      found.rounds.push_back(round_of(scenario, agent, places));
    }
    ++found.rounds.back().agents;
    const Trip first =
        to_nearest_station(scenario, TripTimer(scenario, agent), scenario.start(agent).position, 0);
    if (!scenario.stations().empty() &&
        first.budget_s > seconds_left(member.battery(), member.battery().charge())) {
      found.out_of_reach.push_back(agent);
    }
  }

  double covering = 0;
  double away = 0;
  for (const Sustainability::Round& round : found.rounds) {
    if (round.first_flight_s >= scenario.mission().duration_s()) {
      tireless += round.agents;
      continue;
    }
    found.needs_charging = true;
    if (!round.has_station || round.covering_s() <= 0) continue;
    found.slots_wanted += round.agents * round.charging_s / round.length_s();
    covering += round.agents * round.covering_s() / round.length_s();
    away += round.agents * (1 - round.covering_s() / round.length_s());
  }
  const double kept = std::max(0.0, covering + away - away / kUsableShare);
  const double served =
      found.has_enough_slots() ? 1 : kUsableShare * found.slots / found.slots_wanted;
  found.covering_wanted = tireless + kept;
  found.most_active = tireless + static_cast<int>(served * kept);
  return found;
}

}  // namespace ergoswarm
