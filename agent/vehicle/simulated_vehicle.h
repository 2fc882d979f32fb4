#pragma once

#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {

/// A body that moves exactly as its dynamics say.
class SimulatedVehicle {
 public:
  /// Keeps a reference to the dynamics.
  SimulatedVehicle(const Dynamics& dynamics, const Point& start);

  [[nodiscard]] const State& state() const { return state_; }

  /// Holds a velocity for `lifetime` seconds. If no other follows, the vehicle then stops.
  void command(const Point& velocity, double lifetime);

  void advance(double seconds);

 private:
  const Dynamics& dynamics_;
  State state_;
  Point command_ = Point::Zero();
  double lifetime_ = 0;
};

}  // namespace ergoswarm
