#include "ergoswarm/mission/model/energy/trip.h"

#include <algorithm>
#include <numbers>

#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

// Corners are taken wide, and the safety filter slows a vehicle along walls.
constexpr double kDetour = 1.25;

// A fixed wing that has to give way gets one chance to go on in each circle, and may have to let
// every other in its layer go first, on the way and again among the landing places.
double queueing_s(const Scenario& scenario, std::uint32_t agent) {
  if (!scenario.has_beacons() || scenario.dynamics(agent).loiter_radius() == 0) return 0;
  double circles_s = 0;
  for (std::uint32_t other = 0; other < scenario.team_size(); ++other) {
    const Dynamics& dynamics = scenario.dynamics(other);
    if (!separation_between(scenario.mission(), scenario.member(agent), scenario.member(other)))
      continue;
    circles_s += 2 * std::numbers::pi * dynamics.loiter_radius() / dynamics.max_speed();
  }
  return 2 * circles_s;
}

}  // namespace

TripTimer::TripTimer(const Scenario& scenario, std::uint32_t agent)
    : scenario_(scenario),
      agent_(agent),
      least_speed_(least_speed(scenario.mission(), scenario.member(agent))),
      queueing_s_(queueing_s(scenario, agent)) {
  const v1::Mission& mission = scenario.mission();
  const Dynamics& dynamics = scenario.dynamics(agent);
  // As long as it takes a journey to notice that it has stalled. A teammate that dies holds up all
  // those near it.
  overhead_s_ = 20 * mission.time_step_s() + 6 * dynamics.braking_time() +
                (scenario.has_beacons() ? mission.safety().timeout_s() : 0);

  double fleeing = 0;
  for (const Station& station : scenario.stations()) fleeing = std::max(fleeing, station.speed());
  growth_ = kDetour * (dynamics.max_speed() + dynamics.wind().norm() + fleeing) /
            (least_speed_ - fleeing);
}

Trip TripTimer::to(const Task& task, const Point& from, const Point& place) const {
  const double seconds = scenario_.journey(task, agent_, 0, place)
                             .seconds_from(scenario_.to_planning({.position = from}).position);
  return {seconds, kDetour * seconds + overhead_s_ + queueing_s_};
}

Trip TripTimer::to(const Task& task, const Point& from, const Station& station, double now) const {
  // A keep-out that was drawn over it closes it.
  if (station.speed() == 0 && !task.terrain->space().contains(station.place(0, now))) return {};
  Trip trip = to(task, from, station.place(0, now));
  if (station.speed() > 0) {
    // A station has at most half the agent's speed, so each round at least halves the error.
    constexpr int kRounds = 4;
    for (int round = 0; round < kRounds && std::isfinite(trip.expected_s); ++round) {
      trip = to(task, from, station.place(0, now + trip.expected_s));
    }
    // It may have to aim again, and wait for the station to come by.
    trip.budget_s += (kDetour - 1) * trip.expected_s + 2 * overhead_s_;
  } else if (station.places() > 1) {
    trip.budget_s += 2 * kDetour * station.radius() / least_speed_ + overhead_s_;
  }
  return trip;
}

}  // namespace ergoswarm
