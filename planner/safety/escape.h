#pragma once

#include <span>
#include <vector>

#include "ergoswarm/planner/safety/hazard.h"

namespace ergoswarm {

/// Weighs the ways out of a violation, by following each command until the vehicle has a refuge
/// again. It keeps references to its arguments.
class Escape {
 public:
  Escape(const Dynamics& dynamics, const Hazard& walls,
         std::span<const SafetyFilter::Neighbour> neighbours, const State& state, double time_step,
         const Point& leaning);

  /// The commands worth trying.
  [[nodiscard]] std::vector<Point> commands() const;

  /// How deep and for how long the vehicle would be in violation, and a little for the time.
  [[nodiscard]] double cost(const Point& command) const;

 private:
  [[nodiscard]] Point drift(const SafetyFilter::Neighbour& neighbour, double seconds) const;
  [[nodiscard]] double depth(const Stretch<Point>& way, double seconds) const;
  [[nodiscard]] double shortfall(const State& state, double seconds) const;

  const Dynamics& dynamics_;
  Hazard walls_;
  std::span<const SafetyFilter::Neighbour> neighbours_;
  const State& state_;
  const Point& leaning_;
  double time_step_;
  /// Where to make for, if the walls leave the vehicle no room here. Otherwise its own position.
  Point goal_;
  /// How far ahead a command is followed.
  double seconds_;
};

}  // namespace ergoswarm
