#pragma once

#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {

/// A vehicle that moves along its heading. It turns towards the commanded velocity at its full
/// rate, and then goes straight.
class TurningVehicle : public Dynamics {
 public:
  TurningVehicle(const Limits& limits, double turn_rate)
      : Dynamics(limits), turn_rate_(turn_rate) {}

  [[nodiscard]] Point command_for(const State& state, const Point& wish,
                                  double seconds) const override;
  [[nodiscard]] State sketch(const State& state, const Point& wish, double seconds) const override;
  [[nodiscard]] Sensitivity sketch_back(const State& state, const Point& wish, double seconds,
                                        const State& by_result) const override;

 protected:
  [[nodiscard]] double turn_rate() const { return turn_rate_; }

  [[nodiscard]] static Point facing(double heading);
  [[nodiscard]] static double wrapped(double angle);

  /// From the heading to the command, between −π and π.
  [[nodiscard]] static double turn_to(const State& state, const Point& command);

  /// Turns by as much of `turn` as `rate` allows in the time.
  [[nodiscard]] State drive(const State& state, double turn, double speed, double rate,
                            double seconds) const;

  /// The share of its speed that it keeps while it has that angle still to turn.
  [[nodiscard]] virtual double pace(double angle) const = 0;

  /// ∫ pace(a) · (cos a, sin a) da from 0 to the angle.
  [[nodiscard]] virtual Spot sweep(double angle) const = 0;

 private:
  [[nodiscard]] double speed_for(const Point& wish) const;
  [[nodiscard]] double eased(double turn, double seconds) const;

  double turn_rate_;
};

}  // namespace ergoswarm
