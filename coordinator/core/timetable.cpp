#include "ergoswarm/coordinator/core/timetable.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/orders/advice.h"

namespace ergoswarm {
namespace {

// Shorter sorties would be mostly transit. Even a team that starts as one and fills every slot for
// ever needs none under 1/e of a charge.
constexpr double kShortestSortie = 0.25;

// Rounding must not make a booking clash with the one that it was fitted against.
constexpr double kHair = 1e-6;

// If none can be spared, it is still best that they go one by one.
int agents_to_spare(const Scenario& scenario, const TeamState& team) {
  const auto serving = std::ranges::count_if(
      team.duties(), [](Duty duty) { return duty != Duty::kGone && duty != Duty::kIdle; });
  return static_cast<int>(
      std::max<std::int64_t>(1, serving - scenario.mission().coordinator().min_active()));
}

}  // namespace

Timetable::Timetable(const Scenario& scenario, const TeamState& team)
    : scenario_(scenario),
      team_(team),
      changeover_s_(changeover_s(scenario.mission())),
      absences_(agents_to_spare(scenario, team)) {
  for (const Station& station : scenario.stations()) slots_.emplace_back(station.slots());
}

Sortie Timetable::book_visit(std::uint32_t agent) {
  const TeamState::Entry& entry = team_.entry(agent);
  const double now = team_.time_s();
  const double way_s =
      entry.duty == Duty::kInbound && knows_way(agent, entry.station)
          ? std::max(0.0, entry.trips_at_s + entry.trips[entry.station].expected_s - now)
          : 0;
  const Calendar::Span slot =
      after_queueing({{agent, now, entry.charge}, entry.station, now + way_s});
  slots_[entry.station].book(slot);
  absences_.book({now, slot.to + way_back_s(agent, entry.station)});
  return {agent, slot.to, 1};
}

void Timetable::book_way_back(std::uint32_t agent) {
  double way_s = 0;
  for (std::uint32_t station = 0; station < slots_.size(); ++station) {
    way_s = std::max(way_s, way_back_s(agent, station));
  }
  const double now = team_.time_s();
  absences_.book({now, std::max(team_.entry(agent).since_s + way_s, now + changeover_s_)});
}

void Timetable::book(const Booking& booking) {
  const Calendar::Span slot = after_queueing(booking);
  slots_[booking.station].book(slot);
  const auto [from, to] = away(booking);
  absences_.book({from, to + (slot.from - booking.arrive_s)});
}

std::vector<Booking> Timetable::last_chances(const Sortie& sortie) const {
  std::vector<Booking> chances;
  for (std::uint32_t station = 0; station < slots_.size(); ++station) {
    if (!knows_way(sortie.agent, station)) continue;
    chances.push_back({sortie, station, deadline_s(sortie, station)});
  }
  std::ranges::stable_sort(chances, std::greater(),
                           [this](const Booking& chance) { return away(chance).from; });
  return chances;
}

double Timetable::deadline_s(const Sortie& sortie, std::uint32_t station) const {
  const Trip& trip = longest_trip(sortie.agent, station);
  return sortie.from_s + seconds_left(battery(sortie.agent), sortie.charge) -
         (trip.budget_s - trip.expected_s) - changeover_s_;
}

double Timetable::soonest_s(const Sortie& sortie, std::uint32_t station) const {
  const v1::Battery& cell = battery(sortie.agent);
  const double too_full_s =
      seconds_left(cell, sortie.charge) - (1 - kShortestSortie) * seconds_left(cell, 1);
  const double way_s = longest_trip(sortie.agent, station).expected_s;
  return sortie.from_s + std::max(too_full_s, way_s + changeover_s_ / 2);
}

std::optional<Booking> Timetable::brought_forward(Booking booking) const {
  const double soonest = soonest_s(booking.sortie, booking.station);
  // Coming a second sooner also shortens the charge.
  const v1::Battery& cell = battery(booking.sortie.agent);
  const double gain =
      1 + cell.recharge_s() / cell.endurance_s() / scenario_.stations()[booking.station].rate();
  while (booking.arrive_s >= soonest) {
    const std::optional<Overlap> overlap = overlap_of(booking, changeover_s_);
    if (!overlap) return booking;
    booking.arrive_s -= overlap->at_end_s / gain + kHair;
  }
  return std::nullopt;
}

// Half a changeover is enough here, so that small errors do not move bookings that were fitted with
// a whole one.
Booking Timetable::put_off(Booking booking) const {
  const double latest_s =
      std::max(booking.arrive_s, deadline_s(booking.sortie, booking.station) + changeover_s_);
  while (const std::optional<Overlap> overlap = overlap_of(booking, changeover_s_ / 2)) {
    booking.arrive_s += overlap->at_start_s + kHair;
    if (booking.arrive_s > latest_s) return at_a_pinch(booking.sortie);
  }
  return booking;
}

Booking Timetable::at_a_pinch(const Sortie& sortie) const {
  std::vector<Booking> chances = last_chances(sortie);
  for (Booking& chance : chances) {
    chance.arrive_s = std::max(chance.arrive_s + changeover_s_, soonest_s(sortie, chance.station));
  }
  return std::ranges::min(chances, {}, [this](const Booking& chance) {
    const auto [from, to] = away(chance);
    return to - from + after_queueing(chance).from - chance.arrive_s;
  });
}

bool Timetable::knows_way(std::uint32_t agent, std::uint32_t station) const {
  const TeamState::Entry& entry = team_.entry(agent);
  return station < entry.trips.size() && std::isfinite(entry.trips[station].budget_s);
}

Calendar::Span Timetable::away(const Booking& booking) const {
  const double way_s = longest_trip(booking.sortie.agent, booking.station).expected_s;
  return {booking.arrive_s - way_s, in_slot(booking).to + way_s};
}

std::optional<Timetable::Overlap> Timetable::overlap_of(const Booking& booking,
                                                        double gap_s) const {
  for (const auto& [calendar, span] : {std::pair(&slots_[booking.station], in_slot(booking)),
                                       std::pair(&absences_, away(booking))}) {
    const Calendar::Span padded{span.from - gap_s, span.to + gap_s};
    if (const auto clash = calendar->clash(padded)) {
      return Overlap{clash->to - padded.from, padded.to - clash->from};
    }
  }
  return std::nullopt;
}

Calendar::Span Timetable::in_slot(const Booking& booking) const {
  const auto& [agent, from_s, charge] = booking.sortie;
  const v1::Battery& cell = battery(agent);
  const double drained = charge - (booking.arrive_s - from_s) / cell.endurance_s();
  const double left = std::max(drained, std::min(charge, cell.reserve()));
  const double rate = scenario_.stations()[booking.station].rate();
  return {booking.arrive_s, booking.arrive_s + (1 - left) * cell.recharge_s() / rate};
}

Calendar::Span Timetable::after_queueing(const Booking& booking) const {
  Calendar::Span slot = in_slot(booking);
  const double length_s = slot.to - slot.from;
  while (const auto clash = slots_[booking.station].clash(slot)) {
    slot = {clash->to, clash->to + length_s};
  }
  return slot;
}

double Timetable::way_back_s(std::uint32_t agent, std::uint32_t station) const {
  return knows_way(agent, station) ? longest_trip(agent, station).expected_s : 0;
}

const Trip& Timetable::longest_trip(std::uint32_t agent, std::uint32_t station) const {
  return team_.entry(agent).longest_trips.at(station);
}

const v1::Battery& Timetable::battery(std::uint32_t agent) const {
  return scenario_.member(agent).battery();
}

}  // namespace ergoswarm
