#include "ergoswarm/sim/world/docks.h"

#include <algorithm>

namespace ergoswarm {

Docks::Docks(const Scenario& scenario, double opens_at_s)
    : scenario_(scenario), asked_at_s_(scenario.team_size(), -HUGE_VAL) {
  for (const Station& station : scenario.stations()) {
    places_.emplace_back(station.places(), Place{.until_s = opens_at_s});
  }
}

// Long enough for a live agent to go on charging through a hiccup of the network.
double Docks::lease_s(const v1::Mission& mission) { return 50 * mission.time_step_s(); }

std::optional<v1::DockPermit> Docks::answer(const v1::DockRequest& request) {
  const double now = request.time_s();
  if (request.station() >= places_.size() || request.agent() >= asked_at_s_.size() ||
      !(now >= asked_at_s_[request.agent()] && now <= scenario_.mission().duration_s())) {
    return std::nullopt;
  }
  asked_at_s_[request.agent()] = now;

  std::vector<Place>& places = places_[request.station()];
  const auto held = std::ranges::find(places, request.agent(), &Place::holder);
  const double came_at_s = held != places.end() && now < held->until_s ? held->came_at_s : now;
  const std::optional<std::uint32_t> index =
      request.is_leaving() ? std::nullopt : place_for(request, came_at_s);
  if (held != places.end() && index != held - places.begin()) {
    *held = {.until_s = std::min(held->until_s, now)};
  }
  if (!index) return std::nullopt;

  Place& place = places[*index];
  const double from_s = place.holder == request.agent() ? place.from_s : now;
  place = {request.agent(), came_at_s, from_s, now + lease_s(scenario_.mission())};
  v1::DockPermit permit;
  permit.set_station(request.station());
  permit.set_place(*index);
  permit.set_from_s(place.from_s);
  permit.set_until_s(place.until_s);
  return permit;
}

std::optional<std::uint32_t> Docks::place_for(const v1::DockRequest& request,
                                              double came_at_s) const {
  const std::vector<Place>& places = places_[request.station()];
  const std::uint32_t slots = scenario_.stations()[request.station()].slots();
  const auto is_free = [&](std::uint32_t index) {
    return places[index].until_s <= request.time_s();
  };

  std::optional<std::uint32_t> own;
  int ahead = 0;
  for (std::uint32_t index = 0; index < places.size(); ++index) {
    const Place& place = places[index];
    if (place.holder == request.agent()) {
      own = index;
    } else if (index >= slots && place.holder && !is_free(index) && place.came_at_s < came_at_s) {
      ++ahead;
    }
  }
  if (own && *own < slots) return own;
  for (std::uint32_t index = 0; index < places.size(); ++index) {
    if (index == slots && own) break;
    if (is_free(index) && (index >= slots || ahead-- == 0)) return index;
  }
  return own;
}

}  // namespace ergoswarm
