#include "ergoswarm/agent/vehicle/simulated_vehicle.h"

#include <algorithm>

namespace ergoswarm {

SimulatedVehicle::SimulatedVehicle(const Dynamics& dynamics, const Point& start)
    : dynamics_(dynamics), state_{.position = start} {}

void SimulatedVehicle::command(const Point& velocity, double lifetime) {
  command_ = velocity / std::max(1.0, velocity.norm() / dynamics_.max_speed());
  lifetime_ = lifetime;
}

void SimulatedVehicle::advance(double seconds) {
  const double commanded = std::min(seconds, lifetime_);
  lifetime_ -= commanded;
  if (commanded > 0) state_ = dynamics_.step(state_, command_, commanded);
  if (commanded < seconds) state_ = dynamics_.step(state_, Point::Zero(), seconds - commanded);
}

}  // namespace ergoswarm
