#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <span>

#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// A body that moves as its dynamics say, pushed about its track by gusts.
class SimulatedVehicle {
 public:
  struct Disturbances {
    double gust_mps = 0;
    /// The standard deviation of the sensed position on each axis.
    double noise_m = 0;
    int dimensions = 2;
    std::uint64_t seed = 0;
  };

  /// Keeps a reference to the dynamics.
  SimulatedVehicle(const Dynamics& dynamics, const State& start, const Disturbances& disturbances);

  /// A member of a mission, from a step on. Keeps a reference to the scenario. With no charge
  /// given, a battery has that of the mission's start.
  SimulatedVehicle(const Scenario& scenario, std::uint32_t agent, std::int64_t step,
                   const State& start, std::optional<double> charge = {});

  /// The truth, and what its agent is told.
  [[nodiscard]] State state() const { return shifted(track_, blown_); }
  [[nodiscard]] State sensed() const { return shifted(track_, blown_ + noise_); }

  /// Absent if it has no battery. With an empty one it cannot move.
  [[nodiscard]] std::optional<double> charge() const { return charge_; }

  /// Lands where it is, or takes off if there is no perch. It holds until the next call.
  void perch(const std::optional<Perch>& perch) { perch_ = perch; }

  /// Holds a velocity for `lifetime` seconds. If no other follows, the vehicle keeps to that
  /// refuge: it stops, or loiters.
  void command(const Point& velocity, double lifetime, int refuge = 0);

  void advance(double seconds);

 private:
  [[nodiscard]] static State shifted(State state, const Point& offset) {
    state.position += offset;
    return state;
  }
  [[nodiscard]] Point draw_normal(int axes);
  void fly(double seconds);
  void stand(double seconds);
  void disturb(double seconds);

  const Dynamics& dynamics_;
  Disturbances disturbances_;
  std::mt19937_64 random_;
  State track_;
  Point command_ = Point::Zero();
  double lifetime_ = 0;
  int refuge_ = 0;
  Point gust_ = Point::Zero();
  double gust_lasts_s_ = 0;
  Point blown_ = Point::Zero();
  Point noise_ = Point::Zero();
  /// These are only for a member with a battery.
  const v1::Battery* battery_ = nullptr;
  std::span<const Station> stations_;
  std::optional<double> charge_;
  std::optional<Perch> perch_;
  double time_s_ = 0;
};

}  // namespace ergoswarm
