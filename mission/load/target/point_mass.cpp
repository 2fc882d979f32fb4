#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/target/contents/contents.h"
#include "ergoswarm/mission/load/target/placement.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

// Shares each point among the nearest cells' centres, which keeps the centroid where it is.
MassGrid smoothed_points(const PointSet& set, const Box& box, double sigma_m) {
  constexpr double kCellsPerSigma = 4;
  MassGrid grid(cells_of_side(box, set.axes, sigma_m / kCellsPerSigma));
  for (size_t i = 0; i < set.points.size(); ++i) {
    for (int neighbour = 0; neighbour < 1 << set.axes; ++neighbour) {
      Eigen::Index cell = 0;
      double mass = set.weights[i];
      for (int axis = set.axes - 1; axis >= 0; --axis) {
        const int cells = grid.cells[axis];
        const double share = (set.points[i][axis] - box.lower[axis]) / box.size()[axis];
        const double place = std::clamp(share * cells - 0.5, 0.0, cells - 1.0);
        const int index = std::min(static_cast<int>(place), cells - 2) + (neighbour >> axis & 1);
        mass *= 1 - std::abs(place - index);
        cell = cell * cells + index;
      }
      grid.mass[cell] += mass;
    }
  }
  blur(grid, box, sigma_m);
  return grid;
}

// Each of these is NaN if the free space has none of the mass.
Point free_centroid(const PointSet& set, const FreeSpace& space) {
  Point moment = Point::Zero();
  double mass = 0;
  for (size_t i = 0; i < set.points.size(); ++i) {
    if (!space.contains(set.points[i])) continue;
    moment += set.weights[i] * set.points[i];
    mass += set.weights[i];
  }
  return moment / mass;
}

Point free_centroid(const MassGrid& grid, const FreeSpace& space) {
  const TargetMap layout{.box = space.box(), .cells = grid.cells};
  const std::vector<double> shares =
      space.rings().empty()
          ? std::vector{1.0}
          : enclosed_shares(space.rings(), space.box(), grid.cells[0], grid.cells[1]);
  Point moment = Point::Zero();
  double sum = 0;
  for (Eigen::Index cell = 0; cell < grid.mass.size(); ++cell) {
    const double mass = grid.mass[cell] * shares[cell % shares.size()];
    moment += mass * layout.centre(cell);
    sum += mass;
  }
  return moment / sum;
}

// What spreads over a wall is lost, which would draw the target away from points beside it. So the
// Gaussian is narrowed until the centroid stays put.
double default_smoothing(const PointSet& set, const v1::Mission& mission) {
  constexpr double kWidest = 1.0 / 50;
  constexpr double kMostDrift = 1.0 / 1000;
  constexpr int kMostHalvings = 4;
  const FreeSpace space = free_space(mission);
  const Eigen::Array3d used(1, set.axes > 1 ? 1 : 0, set.axes > 2 ? 1 : 0);
  const double side = space.box().size().array().pow(used / set.axes).prod();
  const Point centroid = free_centroid(set, space);
  double sigma = kWidest * side;
  for (int halvings = 0; halvings < kMostHalvings && centroid.allFinite(); ++halvings) {
    const Point drift = free_centroid(smoothed_points(set, space.box(), sigma), space) - centroid;
    if ((drift.array() * used).matrix().norm() <= kMostDrift * side) break;
    sigma /= 2;
  }
  return sigma;
}

// Brings the points to the mission's metres, and leaves out those beyond its box.
Placement move_into_box(PointSet& set, const FileRequest& request, const v1::Mission& mission) {
  const Box box = area_box(mission);
  Eigen::AlignedBox3d bounds;
  std::vector<Spot> spots;
  for (const Point& point : set.points) {
    bounds.extend(point);
    spots.emplace_back(point.head<2>());
  }
  Placement placement({.extent = {bounds.min().head<2>(), bounds.max().head<2>()},
                       .crs = set.crs,
                       .either_order = set.either_order},
                      request, mission);
  placement.to_mission(spots);

  // A point on the edge may have been rounded to just beyond it.
  const Box reach = box.inset(-1e-6);
  size_t kept = 0;
  bool any_on_the_ground = false;
  for (size_t i = 0; i < spots.size(); ++i) {
    Point point(spots[i].x(), box.dimensions > 1 ? spots[i].y() : 0, box.lower.z());
    if (!point.allFinite() || !reach.contains(point)) continue;
    any_on_the_ground = true;
    if (set.axes == 3) point.z() = set.points[i].z();
    if (set.axes == 3 && placement.stretched()) {
      const double height = bounds.sizes().z();
      point.z() = std::lerp(box.lower.z(), box.upper.z(),
                            height > 0 ? (point.z() - bounds.min().z()) / height : 0.5);
    }
    if (!reach.contains(point)) continue;
    set.points[kept] = box.clamp(point);
    set.weights[kept++] = set.weights[i];
  }
  if (!any_on_the_ground) placement.refuse_as_apart();
  if (kept == 0) {
    throw BadInput(fmt::format(
        "no mass inside the area: the points' z runs from {:g} to {:g} and the area's from {:g} to "
        "{:g}; set `stretch: true`, or `columns` with no z",
        bounds.min().z(), bounds.max().z(), box.lower.z(), box.upper.z()));
  }
  set.points.resize(kept);
  set.weights.resize(kept);
  return placement;
}

}  // namespace

PlacedMass place_points(PointSet set, const FileRequest& request, const v1::Mission& mission) {
  const size_t count = set.points.size();
  if (count == 0) throw BadInput("it has no points; expected rows with every coordinate filled in");
  std::vector<std::string> notes = {fmt::format("{} from {}", counted(count, "point"), set.kind),
                                    move_into_box(set, request, mission).note()};
  if (set.points.size() < count) {
    notes.push_back(fmt::format("{} outside the area left out", count - set.points.size()));
  }
  for (double& weight : set.weights) weight = std::max(weight, 0.0);
  if (std::ranges::max(set.weights) == 0) {
    throw BadInput(
        "no mass inside the area: no point there has a weight above 0; check `columns` or "
        "`property`");
  }
  const double sigma = request.smooth_m ? *request.smooth_m : default_smoothing(set, mission);
  if (sigma > 0) notes.push_back(fmt::format("smoothed by {:.4g} m", sigma));
  return {smoothed_points(set, area_box(mission), sigma), std::move(notes)};
}

}  // namespace ergoswarm
