#include "ergoswarm/mission/model/area/snug_frame.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <Eigen/Geometry>

#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

// Andrew's monotone chain.
Ring convex_hull(Ring spots) {
  std::ranges::sort(spots, {}, [](const Spot& spot) { return std::pair(spot.x(), spot.y()); });
  Ring hull;
  for (int half = 0; half < 2; ++half) {
    const size_t floor = hull.size();
    for (const Spot& spot : spots) {
      while (hull.size() >= floor + 2 &&
             cross(hull.back() - hull.end()[-2], spot - hull.back()) <= 0) {
        hull.pop_back();
      }
      hull.push_back(spot);
    }
    hull.pop_back();
    std::ranges::reverse(spots);
  }
  return hull;
}

}  // namespace

// The smallest rectangle has a side along one of the hull's.
std::optional<v1::Planner::Frame> snug_frame(const v1::Mission& mission) {
  constexpr double kWorthwhileShare = 0.6;
  constexpr size_t kMostAngles = 1000;
  Ring corners;
  for (const Ring& ring : rings_of(mission.area().free())) {
    corners.insert(corners.end(), ring.begin(), ring.end());
  }
  if (corners.empty()) return std::nullopt;
  const Ring hull = convex_hull(std::move(corners));

  const Box box = area_box(mission);
  double least = kWorthwhileShare * box.size().x() * box.size().y();
  std::optional<v1::Planner::Frame> best;
  for (size_t i = 0; i < hull.size(); i += 1 + hull.size() / kMostAngles) {
    const Spot side = hull[(i + 1) % hull.size()] - hull[i];
    const double yaw = std::remainder(std::atan2(side.y(), side.x()), std::numbers::pi / 2);
    const Eigen::Matrix2d turn = Eigen::Rotation2Dd(-yaw).matrix();
    Eigen::AlignedBox2d bounds;
    for (const Spot& corner : hull) bounds.extend(turn * corner);
    if (bounds.volume() >= least) continue;
    least = bounds.volume();
    v1::Planner::Frame& frame = best.emplace();
    frame.set_yaw_rad(yaw);
    for (int axis = 0; axis < box.dimensions; ++axis) {
      frame.add_lower(axis < 2 ? bounds.min()[axis] : box.lower[axis]);
      frame.add_upper(axis < 2 ? bounds.max()[axis] : box.upper[axis]);
    }
  }
  return best;
}

}  // namespace ergoswarm
