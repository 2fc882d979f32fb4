#include "ergoswarm/agent/core/energy/station_visit.h"

#include <algorithm>
#include <cmath>

namespace ergoswarm {

StationVisit::StationVisit(const Scenario& scenario, const TripTimer& timer, std::uint32_t agent,
                           std::uint64_t seed, std::uint32_t station)
    : scenario_(scenario),
      timer_(timer),
      agent_(agent),
      seed_(seed),
      index_(station),
      station_(scenario.stations().at(station)) {}

void StationVisit::hear(const v1::DockPermit& permit) {
  const bool is_sound = permit.station() == index_ && permit.place() < station_.places() &&
                        std::isfinite(permit.from_s() + permit.until_s());
  if (is_sound && has_asked_ && (!permit_ || permit.until_s() >= permit_->until_s())) {
    permit_ = permit;
  }
}

std::optional<Point> StationVisit::steer(const Task& task, double now, const State& state,
                                         bool may_take_off) {
  has_asked_ = has_asked_ || is_near(task, now, state.position);
  if (const std::uint32_t wanted = wanted_place(now); wanted != place_) {
    const bool is_elsewhere = station_.place(wanted, now) != station_.place(place_, now);
    if (is_elsewhere && has_landed_ && !may_take_off) return std::nullopt;
    place_ = wanted;
    if (is_elsewhere) {
      has_landed_ = false;
      journey_.reset();
    }
  }
  if (has_landed_) return std::nullopt;
  if (waits_anywhere_ && permit_ && place_ >= station_.slots() && station_.speed() == 0) {
    has_landed_ = scenario_.can_land(agent_, state);
    return std::nullopt;
  }

  if (!journey_ || now > aims_again_at_s_) aim(task, now, state.position);
  const std::optional<Point> command = journey_->steer(scenario_.to_planning(state));
  has_landed_ = journey_->stage() == Journey::Stage::kArrived && now >= meets_at_s_ &&
                scenario_.can_land(agent_, state);
  return command ? std::optional(scenario_.from_planning(*command)) : std::nullopt;
}

// Early enough for the answer to come before the vehicle is among the places.
bool StationVisit::is_near(const Task& task, double now, const Point& position) const {
  const Dynamics& dynamics = scenario_.dynamics(agent_);
  const double warning_s = 10 * scenario_.mission().time_step_s() + 2 * dynamics.braking_time();
  const Point middle = station_.place(0, now);
  const bool has_arrived = journey_ && journey_->stage() == Journey::Stage::kArrived;
  return has_arrived ||
         ((middle - position).norm() <= station_.radius() + dynamics.max_speed() * warning_s &&
          task.terrain->space().clearance(position, middle, 0) >= 0);
}

std::uint32_t StationVisit::wanted_place(double now) const {
  if (!has_asked_) return 0;
  const std::uint32_t slots = station_.slots();
  if (permit_ && now < permit_->until_s()) {
    // One waiting place is as good as another, and moving costs charge.
    const bool may_stay = has_landed_ && place_ >= slots && permit_->place() >= slots;
    return may_stay ? place_ : permit_->place();
  }
  if (has_landed_ || permit_) return place_;
  // With no word from the station it keeps off the slots.
  const std::uint32_t places = station_.places();
  return places > slots ? slots + agent_ % (places - slots) : agent_ % places;
}

// It makes for a point a little ahead of a moving station, and waits there.
void StationVisit::aim(const Task& task, double now, const Point& position) {
  meets_at_s_ = now;
  aims_again_at_s_ = HUGE_VAL;
  const double trip_s =
      station_.speed() > 0 ? timer_.to(task, position, station_, now).expected_s : HUGE_VAL;
  if (std::isfinite(trip_s)) {
    const double step = scenario_.mission().time_step_s();
    const double lead_s = 10 * step + 4 * scenario_.dynamics(agent_).braking_time();
    meets_at_s_ = now + 1.1 * trip_s + lead_s;
    aims_again_at_s_ = trip_s > 4 * lead_s ? now + trip_s / 2 : meets_at_s_ + step;
  }
  journey_.emplace(scenario_.journey(task, agent_, seed_, station_.place(place_, meets_at_s_)));
}

bool StationVisit::may_charge(double now) const {
  return has_landed_ && place_ < station_.slots() && permit_ && permit_->place() == place_ &&
         now >= permit_->from_s() && now + scenario_.mission().time_step_s() <= permit_->until_s();
}

}  // namespace ergoswarm
