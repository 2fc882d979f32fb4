#include "ergoswarm/agent/vehicle/simulated_vehicle.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/mission/model/vehicles.h"
#include "ergoswarm/planner/draw.h"

namespace ergoswarm {

SimulatedVehicle::SimulatedVehicle(const Dynamics& dynamics, const State& start,
                                   const Disturbances& disturbances)
    : dynamics_(dynamics), disturbances_(disturbances), random_(disturbances.seed), track_(start) {}

SimulatedVehicle::SimulatedVehicle(const Scenario& scenario, std::uint32_t agent, std::int64_t step,
                                   const State& start, std::optional<double> charge)
    : SimulatedVehicle(scenario.dynamics(agent), start,
                       {.gust_mps = scenario.mission().wind().gust_mps(),
                        .noise_m = scenario.member(agent).position_noise_m(),
                        .dimensions = scenario.space().box().dimensions,
                        .seed = std::mt19937_64(scenario.mission().seed())() ^
                                (std::uint64_t{agent} << 32 | step)}) {
  if (!scenario.member(agent).has_battery()) return;
  battery_ = &scenario.member(agent).battery();
  stations_ = scenario.stations();
  charge_ = charge.value_or(battery_->charge());
  time_s_ = time_of(scenario.mission(), step);
}

void SimulatedVehicle::command(const Point& velocity, double lifetime, int refuge) {
  command_ = dynamics_.attainable(velocity);
  lifetime_ = lifetime;
  refuge_ = refuge;
}

void SimulatedVehicle::advance(double seconds) {
  time_s_ += seconds;
  if (charge_ && (perch_ || *charge_ <= 0)) return stand(seconds);
  fly(seconds);
  if (!charge_) return;
  const double effort = (track_.velocity - dynamics_.wind()).norm() / dynamics_.max_speed();
  charge_ = std::max(0.0, *charge_ - seconds * drain(*battery_, effort));
}

void SimulatedVehicle::stand(double seconds) {
  track_.velocity.setZero();
  lifetime_ = 0;
  if (!perch_ || !perch_->station) return;
  const Station& station = stations_[*perch_->station];
  if (perch_->is_charging) {
    charge_ = std::min(1.0, *charge_ + seconds * station.rate() / battery_->recharge_s());
  }
  if (station.speed() == 0) return;
  // It has come down within its own errors of the deck, and is drawn onto it.
  const Point way = station.position(time_s_) - state().position;
  track_.position += way / std::max(1.0, way.norm() / (2 * station.speed() * seconds));
}

void SimulatedVehicle::fly(double seconds) {
  const double commanded = std::min(seconds, lifetime_);
  lifetime_ -= commanded;
  if (commanded > 0) track_ = dynamics_.step(track_, command_, commanded);
  if (commanded < seconds) {
    track_ = dynamics_.step(track_, dynamics_.give_way(track_, refuge_), seconds - commanded);
  }
  disturb(seconds);
}

// No longer than kWorstNoise. Not std::normal_distribution, whose values differ between libraries.
Point SimulatedVehicle::draw_normal(int axes) {
  const auto uniform = [this] { return draw_share(random_) + 0x1p-53; };
  Point draw = Point::Zero();
  for (int axis = 0; axis < axes; ++axis) {
    const double length = std::sqrt(-2 * std::log(uniform()));
    draw[axis] = length * std::cos(2 * std::numbers::pi * uniform());
  }
  return draw / std::max(1.0, draw.norm() / kWorstNoise);
}

void SimulatedVehicle::disturb(double seconds) {
  if (disturbances_.noise_m > 0) {
    noise_ = disturbances_.noise_m * draw_normal(disturbances_.dimensions);
  }
  if (disturbances_.gust_mps == 0) return;
  if ((gust_lasts_s_ -= seconds) <= 0) {
    gust_ = disturbances_.gust_mps / kWorstNoise * draw_normal(2);
    gust_lasts_s_ = 2 * kGustSeconds;
  }
  // The autopilot pulls back the harder the farther it is blown.
  blown_ += -std::expm1(-seconds / kGustSeconds) * (kGustSeconds * gust_ - blown_);
}

}  // namespace ergoswarm
