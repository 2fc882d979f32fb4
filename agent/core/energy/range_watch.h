#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/mission/model/energy/trip.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// Decides when an agent must leave its work, and for where. Routes are costly, so it works them
/// out again only when they might have grown enough to matter.
class RangeWatch {
 public:
  struct Reading {
    const Task& task;
    double now;
    Point position;
    /// Where to land if no station is in reach.
    Point home;
    double charge;
    /// Null if there is none.
    const v1::Advice::Appointment* appointment;
  };

  struct Destination {
    enum class Kind { kStation, kStart, kHere };

    Kind kind = Kind::kHere;
    std::uint32_t station = 0;
  };

  /// Keeps a reference to the scenario. The member must have a battery.
  RangeWatch(const Scenario& scenario, std::uint32_t agent);

  /// Call it in every step at work. Absent until it is time to go.
  [[nodiscard]] std::optional<Destination> must_leave_for(const Reading& reading);

  /// The best place to land, whether or not it is time to.
  [[nodiscard]] Destination choose(const Reading& reading);

  /// Keeps the trips fresh enough for the coordinator. Returns whether it worked them out.
  bool keep_up(const Reading& reading);

  /// Call it when the terrain has changed.
  void forget() { timed_at_ = -HUGE_VAL; }

  /// The soonest that it expects to go, as of the last must_leave_for().
  [[nodiscard]] double leaves_in_s() const { return leaves_in_s_; }

  /// Whether that charge is worth setting out with.
  [[nodiscard]] bool is_enough_for_a_sortie(double charge) const;

  /// Whether it would get there with its reserve.
  [[nodiscard]] bool can_afford(double charge, std::uint32_t station) const;

  /// Whether delays have eaten half of what it budgets for the rest of the way there.
  [[nodiscard]] bool is_running_late(double charge, std::uint32_t station) const;

  /// Whether it must land now to keep its reserve.
  [[nodiscard]] bool is_down_to_reserve(double charge) const;

  /// Whether even the part of the reserve that is for surprises has been spent.
  [[nodiscard]] bool is_spent(double charge) const { return seconds_at_a_pinch(charge) <= 0; }

  /// Absent unless they were worked out at that time.
  [[nodiscard]] std::optional<v1::Trips> trips(double now) const;

  [[nodiscard]] const TripTimer& timer() const { return timer_; }

 private:
  struct Choice {
    Destination destination;
    double spare_s;
  };

  void time_trips(const Reading& reading);
  [[nodiscard]] Choice best(const Reading& reading) const;
  [[nodiscard]] double seconds_at_a_pinch(double charge) const;

  const Scenario& scenario_;
  std::uint32_t agent_;
  const v1::Battery& battery_;
  TripTimer timer_;
  /// The time that it takes to come to a stop and land.
  double landing_s_;
  std::vector<Trip> to_stations_;
  /// Only worked out while no station is in reach.
  Trip to_start_;
  double timed_at_ = -HUGE_VAL;
  double leaves_in_s_ = HUGE_VAL;
};

}  // namespace ergoswarm
