#include "ergoswarm/coordinator/core/schedule.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "ergoswarm/coordinator/core/timetable.h"
#include "ergoswarm/mission/model/orders/advice.h"

namespace ergoswarm {
namespace {

bool is_at_work(Duty duty) { return duty == Duty::kCovering || duty == Duty::kOutbound; }

// Books what is under way and cannot be changed. Returns all that is still to be booked.
std::vector<Sortie> book_the_present(const Scenario& scenario, const TeamState& team,
                                     Timetable& timetable) {
  std::vector<Sortie> sorties;
  for (const Duty duty :
       {Duty::kCharging, Duty::kWaiting, Duty::kInbound, Duty::kOutbound, Duty::kCovering}) {
    for (std::uint32_t agent = 0; agent < scenario.team_size(); ++agent) {
      if (team.duty(agent) != duty || !scenario.member(agent).has_battery()) continue;
      if (duty == Duty::kOutbound) timetable.book_way_back(agent);
      sorties.push_back(is_at_work(duty) ? Sortie{agent, team.time_s(), team.entry(agent).charge}
                                         : timetable.book_visit(agent));
    }
  }
  return sorties;
}

// Takes from the sorties those whose agents could set out before new advice reaches them.
std::vector<Booking> keep_imminent(const v1::Advice& former, const TeamState& team, double notice,
                                   std::vector<Sortie>& sorties, Timetable& timetable) {
  std::vector<Booking> kept;
  for (const v1::Advice::Appointment& made : former.appointments()) {
    const auto sortie = std::ranges::find(sorties, made.agent(), &Sortie::agent);
    if (sortie == sorties.end() || !is_at_work(team.duty(made.agent())) ||
        !timetable.knows_way(made.agent(), made.station()) ||
        made.leave_from_s() > team.time_s() + notice || made.arrive_s() + notice < team.time_s()) {
      continue;
    }
    kept.push_back(timetable.put_off({*sortie, made.station(), made.arrive_s()}));
    timetable.book(kept.back());
    sorties.erase(sortie);
  }
  return kept;
}

// From the last deadline back to the first, each at the station that lets it work the longest. One
// for which there is no room wishes to go at once.
std::vector<Booking> wishes_of(const std::vector<Sortie>& sorties, Timetable timetable) {
  std::vector<std::vector<Booking>> options;
  for (const Sortie& sortie : sorties) {
    std::vector<Booking> each = timetable.last_chances(sortie);
    if (!each.empty()) options.push_back(std::move(each));
  }
  std::ranges::stable_sort(options, std::greater(),
                           [](const auto& each) { return each[0].arrive_s; });

  std::vector<Booking> wishes;
  for (const std::vector<Booking>& each : options) {
    std::optional<Booking> best;
    for (const Booking& latest : each) {
      const std::optional<Booking> found = timetable.brought_forward(latest);
      if (found && (!best || timetable.away(*found).from > timetable.away(*best).from))
        best = found;
    }
    if (best) timetable.book(*best);
    const auto& [sortie, nearest, deadline_s] = each[0];
    wishes.push_back(best.value_or(Booking{sortie, nearest, timetable.soonest_s(sortie, nearest)}));
  }
  // Of equal wishes, the most urgent comes first.
  std::ranges::reverse(wishes);
  std::ranges::stable_sort(wishes, {}, &Booking::arrive_s);
  return wishes;
}

}  // namespace

std::vector<v1::Advice::Appointment> schedule_charges(const Scenario& scenario,
                                                      const TeamState& team,
                                                      const v1::Advice& former) {
  Timetable timetable(scenario, team);
  std::vector<Sortie> sorties = book_the_present(scenario, team, timetable);
  std::vector<Booking> bookings =
      keep_imminent(former, team, notice_s(scenario.mission()), sorties, timetable);
  // If all wishes fit, this changes none.
  for (const Booking& wish : wishes_of(sorties, timetable)) {
    bookings.push_back(timetable.put_off(wish));
    timetable.book(bookings.back());
  }
  std::ranges::stable_sort(bookings, {}, &Booking::arrive_s);

  std::vector<v1::Advice::Appointment> appointments;
  for (const Booking& booking : bookings) {
    if (!is_at_work(team.duty(booking.sortie.agent))) continue;
    v1::Advice::Appointment& appointment = appointments.emplace_back();
    appointment.set_agent(booking.sortie.agent);
    appointment.set_station(booking.station);
    appointment.set_arrive_s(booking.arrive_s);
    appointment.set_leave_from_s(timetable.away(booking).from);
  }
  return appointments;
}

std::vector<std::uint32_t> whom_to_call_back(const Scenario& scenario, const TeamState& team) {
  const std::vector<Duty> duties = team.duties();
  const std::int64_t wanting =
      scenario.mission().coordinator().min_active() - std::ranges::count_if(duties, is_at_work);
  std::vector<std::uint32_t> ready;
  for (std::uint32_t agent = 0; agent < duties.size(); ++agent) {
    const double half_way = std::midpoint(scenario.member(agent).battery().reserve(), 1.0);
    if (duties[agent] == Duty::kCharging && team.entry(agent).charge >= half_way) {
      ready.push_back(agent);
    }
  }
  std::ranges::stable_sort(ready, std::greater(),
                           [&](std::uint32_t agent) { return team.entry(agent).charge; });
  ready.resize(std::clamp<std::int64_t>(wanting, 0, std::ssize(ready)));
  return ready;
}

}  // namespace ergoswarm
