#include "ergoswarm/planner/safety/hazard.h"

#include <algorithm>

namespace ergoswarm {
namespace {

// In metres. A start that was given on a wall, or at the limit, is no breach.
constexpr double kRounding = 1e-9;

// How much of the barrier's value a step must leave. Neighbours begin to swerve early, as a ring of
// them that closes in is hard to undo.
constexpr double kKeptFromWalls = 0.1;
constexpr double kKeptFromNeighbours = 0.75;

// A vehicle inside a margin works its way out, and does not run along the limit.
constexpr double kLeastRetreat = 0.05;

// On a late link, two who stop close together could each be anywhere for all that the other knows,
// and neither would ever move. So one that has hardly moved lately may back away all the same: its
// neighbour knows where it is, and has kept clear of that.
constexpr double kWidestUsualCone = 0.6;
constexpr double kHardlyMoved = 0.2;

}  // namespace

double Hazard::gap_to(const Refuge& other) const {
  const double kept = limit + other.radius;
  if (walls == nullptr) return other.axis.bridge_to(refuge.axis).length() - refuge.radius - kept;
  // With no limit to fall short of, a way through a thin wall would count as one that touches it.
  const double clearance = walls->clearance(other.axis.from, other.axis.to, enough + kept);
  const bool crosses = clearance == 0 && walls->clearance(other.axis.from, margin) > 0 &&
                       walls->clearance(other.axis.to, margin) > 0;
  return (crosses ? -margin : clearance) - kept;
}

bool Hazard::is_breached() const {
  return (walls != nullptr || holder != nullptr) && refuge_gap < least_gap - kRounding;
}

bool Hazard::allows(const Stretch<Point>& way, const Refuge& before, const Refuge& after) const {
  const double gap = gap_to(after);
  if (refuge_gap >= margin) {
    const double kept = walls != nullptr ? kKeptFromWalls : kKeptFromNeighbours;
    if (gap - margin < kept * (refuge_gap - margin)) return false;
  } else if (gap < margin) {
    // The hazard is somewhere in a cone of this sine, and the step must lead away from all of it.
    const double distance = refuge_gap + limit + before.radius + refuge.radius;
    const double per_metre = 1 / std::max(distance, kRounding);
    double sine = doubt * per_metre;
    if (own_recent_travel * per_metre < kHardlyMoved) {
      sine = std::min(sine, kWidestUsualCone + overdue_doubt * per_metre);
    }
    const double moved = (after.axis.from - before.axis.from).norm();
    if (gap - refuge_gap < std::max(kLeastRetreat, sine) * moved) return false;
  }
  // From a wall itself, a way through it comes no nearer than a way off it.
  if (walls != nullptr && vehicle_gap + limit <= kRounding && way.from != way.to) {
    constexpr double kJustBegun = 1e-3;
    return walls->clearance(way.from + kJustBegun * (way.to - way.from), way.to, margin) > 0;
  }
  return gap_to({way}) >= std::min(margin, vehicle_gap) - kRounding / 2;
}

}  // namespace ergoswarm
