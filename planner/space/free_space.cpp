#include "ergoswarm/planner/space/free_space.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace ergoswarm {
namespace {

constexpr int kWallsInLeaf = 4;

// The square of a lower bound on the distance from a way to a box.
double squared_gap(const Wall& way, const Spot& lower, const Spot& upper) {
  return (lower - way.from.cwiseMax(way.to))
      .cwiseMax(way.from.cwiseMin(way.to) - upper)
      .cwiseMax(0)
      .squaredNorm();
}

// Rounding could leave a hair's breadth between the nearest points of ways that cross.
bool intersect(const Wall& a, const Wall& b) {
  const auto parts = [](const Wall& line, const Wall& ends) {
    const Spot along = line.to - line.from;
    return cross(along, ends.from - line.from) * cross(along, ends.to - line.from) < 0;
  };
  return parts(a, b) && parts(b, a);
}

}  // namespace

FreeSpace::FreeSpace(const Box& box, std::vector<Ring> rings)
    : box_(box), rings_(std::move(rings)) {
  for (const Ring& ring : rings_) {
    if (ring.size() < 3 || !std::ranges::all_of(ring, &Spot::allFinite) || box.dimensions < 2) {
      throw std::invalid_argument("an outline needs two axes, and three or more finite corners");
    }
    for (size_t i = 0; i < ring.size(); ++i) {
      walls_.push_back({ring[i], ring[(i + 1) % ring.size()]});
    }
  }
  if (!walls_.empty()) grow(0, static_cast<int>(walls_.size()));
}

void FreeSpace::grow(int first_wall, int end_wall) {
  const auto first = walls_.begin() + first_wall;
  const auto end = walls_.begin() + end_wall;
  Branch branch{first->from, first->from, first_wall, end_wall};
  for (auto wall = first; wall != end; ++wall) {
    branch.lower = branch.lower.cwiseMin(wall->from).cwiseMin(wall->to);
    branch.upper = branch.upper.cwiseMax(wall->from).cwiseMax(wall->to);
  }
  const size_t index = tree_.size();
  tree_.push_back(branch);
  if (end_wall - first_wall > kWallsInLeaf) {
    int axis = 0;
    (branch.upper - branch.lower).maxCoeff(&axis);
    const int middle = (first_wall + end_wall) / 2;
    std::ranges::nth_element(first, walls_.begin() + middle, end, {},
                             [axis](const Wall& wall) { return wall.from[axis] + wall.to[axis]; });
    grow(first_wall, middle);
    grow(middle, end_wall);
  }
  tree_[index].after = static_cast<int>(tree_.size());
}

template <typename Enter, typename Visit>
void FreeSpace::walk(const Enter& enter, const Visit& visit) const {
  for (size_t index = 0; index < tree_.size();) {
    const Branch& branch = tree_[index];
    if (!enter(branch)) {
      index = branch.after;
      continue;
    }
    if (branch.end_wall - branch.first_wall <= kWallsInLeaf) {
      for (int wall = branch.first_wall; wall < branch.end_wall; ++wall) visit(walls_[wall]);
    }
    ++index;
  }
}

// Counts the walls that a ray to the east crosses.
bool FreeSpace::encloses(const Spot& spot) const {
  bool inside = walls_.empty();
  walk(
      [&](const Branch& branch) {
        return branch.lower.y() <= spot.y() && branch.upper.y() > spot.y() &&
               branch.upper.x() >= spot.x();
      },
      [&](const Wall& wall) {
        const bool rises = wall.to.y() > spot.y();
        if (rises == (wall.from.y() > spot.y())) return;
        if (rises == (cross(wall.to - wall.from, spot - wall.from) > 0)) inside = !inside;
      });
  return inside;
}

double FreeSpace::distance(const Wall& way, double enough, Spot* nearest) const {
  double least = enough * enough;
  bool found = false;
  const bool is_spot = way.from == way.to;
  walk([&](const Branch& branch) { return squared_gap(way, branch.lower, branch.upper) < least; },
       [&](const Wall& wall) {
         const Wall bridge =
             is_spot ? Wall{way.from, wall.nearest_to(way.from)} : way.bridge_to(wall);
         const double squared =
             !is_spot && intersect(way, wall) ? 0 : (bridge.to - bridge.from).squaredNorm();
         if (squared >= least) return;
         least = squared;
         found = true;
         if (nearest != nullptr) *nearest = bridge.to;
       });
  return found ? std::sqrt(least) : enough;
}

double FreeSpace::clearance_in_box(const Point& point) const {
  if (!box_.contains(point)) return -(point - box_.clamp(point)).norm();
  return (point - box_.lower).cwiseMin(box_.upper - point).head(box_.dimensions).minCoeff();
}

bool FreeSpace::contains(const Point& point) const {
  return box_.contains(point) && encloses(point.head<2>());
}

double FreeSpace::clearance(const Point& point, double enough) const {
  const Spot spot = point.head<2>();
  const double in_box = std::min(enough, clearance_in_box(point));
  if (!encloses(spot)) return std::min(in_box, -distance({spot, spot}, kAnyDistance));
  return in_box <= 0 ? in_box : distance({spot, spot}, in_box);
}

double FreeSpace::clearance(const Point& from, const Point& to, double enough) const {
  const double in_box = std::min({enough, clearance_in_box(from), clearance_in_box(to)});
  if (in_box > 0 && encloses(from.head<2>())) {
    const double gap = distance({from.head<2>(), to.head<2>()}, in_box);
    if (gap > 0) return gap;
  }
  return std::min(clearance(from, 0), clearance(to, 0));
}

Point FreeSpace::nearest_free(const Point& point) const {
  Point free = point;
  if (Spot spot = point.head<2>(); !encloses(spot)) {
    std::ignore = distance({spot, spot}, kAnyDistance, &spot);
    free.head<2>() = spot;
  }
  return box_.clamp(free);
}

std::optional<Point> FreeSpace::haven(const Point& from, double room) const {
  constexpr int kBearings = 144;
  constexpr int kMostStrides = 400;
  if (clearance(from, room) >= room) return from;
  // Floor and ceiling hide nothing, so the height can be mended on the way.
  Point start = from;
  const int height = box_.dimensions == 1 ? 0 : 2;
  if (box_.dimensions != 2) {
    if (box_.size()[height] < 2 * room) return std::nullopt;
    const double spare = std::min(1.001 * room, box_.size()[height] / 2);
    start[height] =
        std::clamp(from[height], box_.lower[height] + spare, box_.upper[height] - spare);
    if (clearance(start, room) >= room) return start;
  }
  std::optional<Point> nearest;
  double least = box_.size().norm();
  for (int bearing = 0; bearing < kBearings; ++bearing) {
    const double angle = 2 * std::numbers::pi * bearing / kBearings;
    const Point way(std::cos(angle), std::sin(angle), 0);
    double gone = 1e-3 * room;
    for (int stride = 0; stride < kMostStrides && gone < least; ++stride) {
      const Point here = start + gone * way;
      const double clear = clearance(here, room);
      if (clear >= room) {
        nearest = here;
        least = gone;
      }
      // No shorter stride could find room.
      const double next = gone + std::max(room - clear, 0.05 * room);
      if (clearance(here, start + next * way, 1e-3 * room) <= 0) break;
      gone = next;
    }
  }
  return nearest;
}

void FreeSpace::collect_walls(const Wall& way, double radius, std::vector<Wall>& walls) const {
  walk(
      [&](const Branch& branch) {
        return squared_gap(way, branch.lower, branch.upper) <= radius * radius;
      },
      [&](const Wall& wall) { walls.push_back(wall); });
}

}  // namespace ergoswarm
