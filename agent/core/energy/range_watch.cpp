#include "ergoswarm/agent/core/energy/range_watch.h"

#include <algorithm>

#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {
namespace {

// A keep-out that is drawn in flight can put every station out of reach. Spending most of the
// reserve is then better than landing in a field.
constexpr double kReserveForSurprises = 2.0 / 3;

}  // namespace

RangeWatch::RangeWatch(const Scenario& scenario, std::uint32_t agent)
    : scenario_(scenario),
      agent_(agent),
      battery_(scenario.member(agent).battery()),
      timer_(scenario, agent),
      landing_s_(scenario.dynamics(agent).braking_time() + 2 * scenario.mission().time_step_s() +
                 descent_s(scenario.member(agent))) {}

std::optional<RangeWatch::Destination> RangeWatch::must_leave_for(const Reading& reading) {
  const double step = scenario_.mission().time_step_s();
  const auto could_be_due = [&](const Choice& choice) {
    return choice.spare_s <= step + timer_.growth() * (reading.now - timed_at_ + step);
  };
  if (!keep_up(reading) && could_be_due(best(reading))) time_trips(reading);
  const Choice choice = best(reading);
  leaves_in_s_ = std::max(0.0, choice.spare_s);
  return could_be_due(choice) ? std::optional(choice.destination) : std::nullopt;
}

RangeWatch::Destination RangeWatch::choose(const Reading& reading) {
  if (timed_at_ != reading.now) time_trips(reading);
  return best(reading).destination;
}

bool RangeWatch::keep_up(const Reading& reading) {
  constexpr double kTimesInACharge = 200;
  if (reading.now - timed_at_ < battery_.endurance_s() / kTimesInACharge) return false;
  time_trips(reading);
  return true;
}

void RangeWatch::time_trips(const Reading& reading) {
  timed_at_ = reading.now;
  to_stations_.clear();
  for (const Station& station : scenario_.stations()) {
    to_stations_.push_back(timer_.to(reading.task, reading.position, station, reading.now));
  }
  to_start_ = {};
  if (best(reading).destination.kind != Destination::Kind::kStation) {
    to_start_ = timer_.to(reading.task, reading.position, reading.home);
    to_start_.expected_s += descent_s(scenario_.member(agent_));
    to_start_.budget_s += descent_s(scenario_.member(agent_));
  }
}

RangeWatch::Choice RangeWatch::best(const Reading& reading) const {
  using enum Destination::Kind;
  const double left_s = seconds_left(battery_, reading.charge);
  if (const v1::Advice::Appointment* booked = reading.appointment) {
    const Trip& trip = to_stations_.at(booked->station());
    const double sets_out_s =
        std::max(booked->leave_from_s(), booked->arrive_s() - trip.expected_s);
    if (trip.budget_s <= left_s) {
      return {{kStation, booked->station()},
              std::min(left_s - trip.budget_s, sets_out_s - reading.now)};
    }
  }
  const auto nearest = std::ranges::min_element(to_stations_, {}, &Trip::budget_s);
  if (nearest != to_stations_.end() && nearest->expected_s < seconds_at_a_pinch(reading.charge)) {
    const auto station = static_cast<std::uint32_t>(nearest - to_stations_.begin());
    return {{kStation, station}, left_s - nearest->budget_s};
  }
  if (to_start_.expected_s < left_s) return {{kStart}, left_s - to_start_.budget_s};
  return {{kHere}, left_s - landing_s_};
}

double RangeWatch::seconds_at_a_pinch(double charge) const {
  return seconds_left(battery_, charge + kReserveForSurprises * battery_.reserve()) - landing_s_;
}

bool RangeWatch::can_afford(double charge, std::uint32_t station) const {
  return to_stations_.at(station).budget_s <= seconds_left(battery_, charge);
}

bool RangeWatch::is_running_late(double charge, std::uint32_t station) const {
  return seconds_left(battery_, charge) < to_stations_.at(station).budget_s / 2;
}

bool RangeWatch::is_down_to_reserve(double charge) const {
  return seconds_left(battery_, charge) <= landing_s_;
}

bool RangeWatch::is_enough_for_a_sortie(double charge) const {
  const auto nearest = std::ranges::min_element(to_stations_, {}, &Trip::budget_s);
  return nearest != to_stations_.end() && seconds_left(battery_, charge) > 2 * nearest->budget_s;
}

std::optional<v1::Trips> RangeWatch::trips(double now) const {
  if (timed_at_ != now || to_stations_.empty()) return std::nullopt;
  v1::Trips trips;
  for (const Trip& trip : to_stations_) {
    trips.add_expected_s(static_cast<float>(trip.expected_s));
    trips.add_budget_s(static_cast<float>(trip.budget_s));
  }
  return trips;
}

}  // namespace ergoswarm
