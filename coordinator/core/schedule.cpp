#include "ergoswarm/coordinator/core/schedule.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "ergoswarm/coordinator/core/calendar.h"
#include "ergoswarm/mission/model/advice.h"
#include "ergoswarm/mission/model/energy/battery.h"

namespace ergoswarm {
namespace {

// Shorter sorties would be mostly transit. Even a team that starts as one and fills every slot for
// ever needs none under 1/e of a charge.
constexpr double kShortestSortie = 0.25;

// Rounding must not make a booking clash with the one that it was fitted against.
constexpr double kHair = 1e-6;

// An agent's time in the air, for which the next charge is to be booked. It is taken to fly at full
// speed; if it does not, later schedules find that it can stay out longer.
struct Sortie {
  std::uint32_t agent;
  double from_s;
  double charge;
};

struct Booking {
  Sortie sortie;
  std::uint32_t station;
  double arrive_s;
};

// The slots of each station, and how many agents can be spared.
class Diary {
 public:
  Diary(const Scenario& scenario, const RollCall& team)
      : scenario_(scenario),
        team_(team),
        changeover_s_(changeover_s(scenario.mission())),
        absences_(agents_to_spare(scenario, team)) {
    for (const Station& station : scenario.stations()) slots_.emplace_back(station.slots());
  }

  // For an agent that is at a station or on its way there. Returns its next sortie.
  Sortie book_visit(std::uint32_t agent) {
    const RollCall::Entry& entry = team_.entry(agent);
    const double now = team_.time_s();
    const double way_s =
        entry.duty == Duty::kInbound && knows_way(agent, entry.station)
            ? std::max(0.0, entry.trips_at_s + entry.trips[entry.station].expected_s - now)
            : 0;
    const double length_s = charging_s({{agent, now, entry.charge}, entry.station, now + way_s});
    Calendar::Span slot{now + way_s, now + way_s + length_s};
    while (const auto clash = slots_[entry.station].clash(slot)) {
      slot = {clash->to, clash->to + length_s};
    }
    slots_[entry.station].book(slot);
    absences_.book({now, slot.to + way_back_s(agent, entry.station)});
    return {agent, slot.to, 1};
  }

  void book_way_back(std::uint32_t agent) {
    const RollCall::Entry& entry = team_.entry(agent);
    double way_s = 0;
    for (std::uint32_t station = 0; station < slots_.size(); ++station) {
      way_s = std::max(way_s, way_back_s(agent, station));
    }
    absences_.book(
        {team_.time_s(), std::max(entry.since_s + way_s, team_.time_s() + changeover_s_)});
  }

  void book(const Booking& booking) {
    slots_[booking.station].book(in_slot(booking));
    absences_.book(away(booking));
  }

  // The last moment at which it can arrive without its battery sending it sooner.
  [[nodiscard]] double deadline_s(const Sortie& sortie, std::uint32_t station) const {
    const Trip& trip = longest_trip(sortie.agent, station);
    return sortie.from_s + seconds_left(battery(sortie.agent), sortie.charge) -
           (trip.budget_s - trip.expected_s) - changeover_s_;
  }

  [[nodiscard]] double soonest_s(const Sortie& sortie, std::uint32_t station) const {
    const v1::Battery& cell = battery(sortie.agent);
    const double too_full_s =
        seconds_left(cell, sortie.charge) - (1 - kShortestSortie) * seconds_left(cell, 1);
    const double way_s = longest_trip(sortie.agent, station).expected_s;
    return sortie.from_s + std::max(too_full_s, way_s + changeover_s_ / 2);
  }

  // The same booking, made as little earlier as there is room for. Absent if that is too soon.
  [[nodiscard]] std::optional<Booking> brought_forward(Booking booking) const {
    const double soonest = soonest_s(booking.sortie, booking.station);
    // Coming a second sooner also shortens the charge.
    const double gain = 1 + battery(booking.sortie.agent).recharge_s() /
                                battery(booking.sortie.agent).endurance_s() /
                                scenario_.stations()[booking.station].rate();
    while (booking.arrive_s >= soonest) {
      const std::optional<Overlap> overlap = overlap_of(booking, changeover_s_);
      if (!overlap) return booking;
      booking.arrive_s -= overlap->at_end_s / gain + kHair;
    }
    return std::nullopt;
  }

  // The same booking, made as little later as there is room for. It takes half a changeover for
  // enough, so that small errors do not move bookings that were fitted with a whole one.
  [[nodiscard]] Booking put_off(Booking booking) const {
    while (const std::optional<Overlap> overlap = overlap_of(booking, changeover_s_ / 2)) {
      booking.arrive_s += overlap->at_start_s + kHair;
    }
    return booking;
  }

  [[nodiscard]] bool knows_way(std::uint32_t agent, std::uint32_t station) const {
    const RollCall::Entry& entry = team_.entry(agent);
    return station < entry.trips.size() && std::isfinite(entry.trips[station].budget_s);
  }

  [[nodiscard]] Calendar::Span away(const Booking& booking) const {
    const double way_s = longest_trip(booking.sortie.agent, booking.station).expected_s;
    return {booking.arrive_s - way_s, in_slot(booking).to + way_s};
  }

 private:
  // How much later a booking would have to start, or how much sooner to end.
  struct Overlap {
    double at_start_s;
    double at_end_s;
  };

  // If none can be spared, it is still best that they go one by one.
  static int agents_to_spare(const Scenario& scenario, const RollCall& team) {
    const auto serving = std::ranges::count_if(
        team.duties(), [](Duty duty) { return duty != Duty::kGone && duty != Duty::kIdle; });
    return static_cast<int>(
        std::max<std::int64_t>(1, serving - scenario.mission().coordinator().min_active()));
  }

  [[nodiscard]] std::optional<Overlap> overlap_of(const Booking& booking, double gap_s) const {
    for (const auto& [calendar, span] : {std::pair(&slots_[booking.station], in_slot(booking)),
                                         std::pair(&absences_, away(booking))}) {
      const Calendar::Span padded{span.from - gap_s, span.to + gap_s};
      if (const auto clash = calendar->clash(padded)) {
        return Overlap{clash->to - padded.from, padded.to - clash->from};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Calendar::Span in_slot(const Booking& booking) const {
    return {booking.arrive_s, booking.arrive_s + charging_s(booking)};
  }

  [[nodiscard]] double charging_s(const Booking& booking) const {
    const auto& [agent, from_s, charge] = booking.sortie;
    const v1::Battery& cell = battery(agent);
    const double drained = charge - (booking.arrive_s - from_s) / cell.endurance_s();
    const double left = std::max(drained, std::min(charge, cell.reserve()));
    return (1 - left) * cell.recharge_s() / scenario_.stations()[booking.station].rate();
  }

  [[nodiscard]] double way_back_s(std::uint32_t agent, std::uint32_t station) const {
    return knows_way(agent, station) ? longest_trip(agent, station).expected_s : 0;
  }

  [[nodiscard]] const Trip& longest_trip(std::uint32_t agent, std::uint32_t station) const {
    return team_.entry(agent).longest_trips.at(station);
  }

  [[nodiscard]] const v1::Battery& battery(std::uint32_t agent) const {
    return scenario_.member(agent).battery();
  }

  const Scenario& scenario_;
  const RollCall& team_;
  double changeover_s_;
  std::vector<Calendar> slots_;
  Calendar absences_;
};

bool is_at_work(Duty duty) { return duty == Duty::kCovering || duty == Duty::kOutbound; }

// Books what is under way and cannot be changed. Returns all that is still to be booked.
std::vector<Sortie> book_the_present(const Scenario& scenario, const RollCall& team, Diary& diary) {
  std::vector<Sortie> sorties;
  for (const Duty duty :
       {Duty::kCharging, Duty::kWaiting, Duty::kInbound, Duty::kOutbound, Duty::kCovering}) {
    for (std::uint32_t agent = 0; agent < scenario.team_size(); ++agent) {
      if (team.duty(agent) != duty || !scenario.member(agent).has_battery()) continue;
      if (duty == Duty::kOutbound) diary.book_way_back(agent);
      sorties.push_back(is_at_work(duty) ? Sortie{agent, team.time_s(), team.entry(agent).charge}
                                         : diary.book_visit(agent));
    }
  }
  return sorties;
}

// Takes from the sorties those whose agents could set out before new advice reaches them.
std::vector<Booking> keep_imminent(const v1::Advice& former, const RollCall& team, double notice,
                                   std::vector<Sortie>& sorties, Diary& diary) {
  std::vector<Booking> kept;
  for (const v1::Advice::Appointment& made : former.appointments()) {
    const auto sortie = std::ranges::find(sorties, made.agent(), &Sortie::agent);
    if (sortie == sorties.end() || !is_at_work(team.duty(made.agent())) ||
        !diary.knows_way(made.agent(), made.station()) ||
        made.leave_from_s() > team.time_s() + notice || made.arrive_s() + notice < team.time_s()) {
      continue;
    }
    kept.push_back(diary.put_off({*sortie, made.station(), made.arrive_s()}));
    diary.book(kept.back());
    sorties.erase(sortie);
  }
  return kept;
}

// From the last deadline back to the first, each at the station that lets it work the longest. One
// for which there is no room wishes to go at once.
std::vector<Booking> wishes_of(const std::vector<Sortie>& sorties, std::uint32_t stations,
                               Diary diary) {
  std::vector<std::vector<Booking>> options;
  for (const Sortie& sortie : sorties) {
    std::vector<Booking> each;
    for (std::uint32_t station = 0; station < stations; ++station) {
      if (!diary.knows_way(sortie.agent, station)) continue;
      each.push_back({sortie, station, diary.deadline_s(sortie, station)});
    }
    std::ranges::stable_sort(each, std::greater(),
                             [&](const Booking& at) { return diary.away(at).from; });
    if (!each.empty()) options.push_back(std::move(each));
  }
  std::ranges::stable_sort(options, std::greater(),
                           [](const auto& each) { return each[0].arrive_s; });

  std::vector<Booking> wishes;
  for (const std::vector<Booking>& each : options) {
    std::optional<Booking> best;
    for (const Booking& latest : each) {
      const std::optional<Booking> found = diary.brought_forward(latest);
      if (found && (!best || diary.away(*found).from > diary.away(*best).from)) best = found;
    }
    if (best) diary.book(*best);
    const auto& [sortie, nearest, deadline_s] = each[0];
    wishes.push_back(best.value_or(Booking{sortie, nearest, diary.soonest_s(sortie, nearest)}));
  }
  // Of equal wishes, the most urgent comes first.
  std::ranges::reverse(wishes);
  std::ranges::stable_sort(wishes, {}, &Booking::arrive_s);
  return wishes;
}

}  // namespace

std::vector<v1::Advice::Appointment> schedule_charges(const Scenario& scenario,
                                                      const RollCall& team,
                                                      const v1::Advice& former) {
  Diary diary(scenario, team);
  std::vector<Sortie> sorties = book_the_present(scenario, team, diary);
  std::vector<Booking> bookings =
      keep_imminent(former, team, notice_s(scenario.mission()), sorties, diary);
  // If all wishes fit, this changes none.
  for (const Booking& wish : wishes_of(sorties, scenario.stations().size(), diary)) {
    bookings.push_back(diary.put_off(wish));
    diary.book(bookings.back());
  }
  std::ranges::stable_sort(bookings, {}, &Booking::arrive_s);

  std::vector<v1::Advice::Appointment> appointments;
  for (const Booking& booking : bookings) {
    if (!is_at_work(team.duty(booking.sortie.agent))) continue;
    v1::Advice::Appointment& appointment = appointments.emplace_back();
    appointment.set_agent(booking.sortie.agent);
    appointment.set_station(booking.station);
    appointment.set_arrive_s(booking.arrive_s);
    appointment.set_leave_from_s(diary.away(booking).from);
  }
  return appointments;
}

std::vector<std::uint32_t> whom_to_call_back(const Scenario& scenario, const RollCall& team) {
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
