#pragma once

#include <cmath>
#include <cstdint>

#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// The way to a landing: round keep-outs and in the wind. Both times are infinite if there is none.
struct Trip {
  double expected_s = HUGE_VAL;
  /// With room for turns, for a crowd, and for moving up from a place where it had to wait.
  double budget_s = HUGE_VAL;
};

/// Times one member's trips. Positions are on the mission's axes.
class TripTimer {
 public:
  /// Keeps a reference to the scenario.
  TripTimer(const Scenario& scenario, std::uint32_t agent);

  [[nodiscard]] Trip to(const Task& task, const Point& from, const Point& place) const;

  /// A moving station is met where it will be by then.
  [[nodiscard]] Trip to(const Task& task, const Point& from, const Station& station,
                        double now) const;

  /// The most that any trip's budget can grow in a second of flying the wrong way.
  [[nodiscard]] double growth() const { return growth_; }

 private:
  const Scenario& scenario_;
  std::uint32_t agent_;
  double least_speed_;
  double queueing_s_;
  /// What any trip may take beyond its length.
  double overhead_s_;
  double growth_;
};

}  // namespace ergoswarm
