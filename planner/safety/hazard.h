#pragma once

#include <span>
#include <vector>

#include "ergoswarm/planner/safety/safety_filter.h"

namespace ergoswarm {

/// Something to keep away from: all the walls together, or one refuge of one neighbour.
struct Hazard {
  /// Null for a neighbour.
  const FreeSpace* walls = nullptr;
  Refuge refuge;
  /// The neighbour, if this is the refuge that it keeps open. It might switch to any other.
  const SafetyFilter::Neighbour* holder = nullptr;
  /// A refuge that its neighbour has had no time to switch to. It bars only a switch of one's own.
  bool is_idle = false;
  /// The distance that must never be lost.
  double limit = 0;
  /// A gap under this is a breach. It is above 0 until a recovery has made room for position
  /// errors.
  double least_gap = 0;
  /// How far the hazard may be from where it seems to be.
  double doubt = 0;
  /// The part of that which is due to news that is overdue.
  double overdue_doubt = 0;
  /// What is kept beyond the limit: the doubt, and room for a step's curve and for rounding.
  double margin = 0;
  /// The same for a switch of refuge, which a neighbour takes a while to notice.
  double switching_margin = 0;
  /// The gaps to the vehicle's own refuge and to the vehicle, before the step.
  double refuge_gap = 0;
  double vehicle_gap = 0;
  /// About how far the vehicle's refuge has moved since the neighbour last heard of it.
  double own_recent_travel = 0;
  /// No gap wider than this matters.
  double enough = FreeSpace::kAnyDistance;

  /// The distance beyond the limit.
  [[nodiscard]] double gap_to(const Refuge& other) const;

  /// Whether even giving way would not keep the limit.
  [[nodiscard]] bool is_breached() const;

  /// The barrier condition, for a step along `way` that takes a refuge from `before` to `after`.
  [[nodiscard]] bool allows(const Stretch<Point>& way, const Refuge& before,
                            const Refuge& after) const;
};

}  // namespace ergoswarm
