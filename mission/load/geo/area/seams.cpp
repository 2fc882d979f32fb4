#include "ergoswarm/mission/load/geo/area/seams.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>
#include <utility>

#include <cpl_conv.h>
#include <cpl_quad_tree.h>

#include "ergoswarm/mission/model/area/earth.h"

namespace ergoswarm {
namespace {

struct SeamCorner {
  Spot spot;
  // Where it is on the chart on which edges are taken to be straight.
  Spot charted;
  const Shapes::Polygon* owner;
};

class CornerIndex {
 public:
  explicit CornerIndex(std::span<SeamCorner> corners) {
    Wall extent{corners.front().charted, corners.front().charted};
    for (const SeamCorner& corner : corners) {
      extent = {extent.from.cwiseMin(corner.charted), extent.to.cwiseMax(corner.charted)};
    }
    const CPLRectObj all = around(extent, 1);
    tree_.reset(CPLQuadTreeCreate(&all, nullptr));
    // Without a depth, it would split for ever where many corners coincide.
    CPLQuadTreeSetMaxDepth(tree_.get(),
                           CPLQuadTreeGetAdvisedMaxDepth(static_cast<int>(corners.size())));
    for (SeamCorner& corner : corners) {
      const CPLRectObj place = around({corner.charted, corner.charted}, 0);
      CPLQuadTreeInsertWithBounds(tree_.get(), &corner, &place);
    }
  }

  // Other polygons' corners between the ends of an edge, in order along it.
  [[nodiscard]] std::vector<const SeamCorner*> between(const SeamCorner& from, const SeamCorner& to,
                                                       double tolerance) const {
    const Wall edge{from.charted, to.charted};
    const CPLRectObj box = around(edge, tolerance);
    int count = 0;
    void** near = CPLQuadTreeSearch(tree_.get(), &box, &count);
    std::vector<const SeamCorner*> found;
    for (void* item : std::span(near, count)) {
      const auto* corner = static_cast<const SeamCorner*>(item);
      const Spot foot = edge.nearest_to(corner->charted);
      if (corner->owner != from.owner && foot != edge.from && foot != edge.to &&
          corner->charted != edge.to && (foot - corner->charted).norm() <= tolerance) {
        found.push_back(corner);
      }
    }
    CPLFree(near);
    std::ranges::stable_sort(found, {}, [&](const SeamCorner* corner) {
      return (corner->charted - edge.from).dot(edge.to - edge.from);
    });
    return found;
  }

 private:
  static CPLRectObj around(const Wall& edge, double margin) {
    const Spot lower = edge.from.cwiseMin(edge.to).array() - margin;
    const Spot upper = edge.from.cwiseMax(edge.to).array() + margin;
    return {lower.x(), lower.y(), upper.x(), upper.y()};
  }

  std::unique_ptr<CPLQuadTree, decltype(&CPLQuadTreeDestroy)> tree_{nullptr, CPLQuadTreeDestroy};
};

template <typename Chart>
bool close_seams_on(const Chart& chart, double tolerance, std::vector<Shapes::Polygon>& polygons) {
  std::vector<SeamCorner> corners;
  for (const Shapes::Polygon& polygon : polygons) {
    for (const Ring& ring : polygon.rings) {
      for (const Spot& spot : ring) corners.push_back({spot, chart(spot), &polygon});
    }
  }
  if (corners.empty()) return false;
  const CornerIndex index(corners);
  bool changed = false;
  const SeamCorner* first = corners.data();
  for (Shapes::Polygon& polygon : polygons) {
    for (Ring& ring : polygon.rings) {
      const size_t size = std::exchange(ring, {}).size();
      for (size_t i = 0; i < size; ++i) {
        ring.push_back(first[i].spot);
        for (const SeamCorner* corner : index.between(first[i], first[(i + 1) % size], tolerance)) {
          ring.push_back(corner->spot);
          changed = true;
        }
      }
      first += size;
    }
  }
  return changed;
}

}  // namespace

bool close_seams(std::vector<Shapes::Polygon>& polygons, const v1::Area& area) {
  if (polygons.size() < 2) return false;
  const auto as_it_is = [](const Spot& spot) { return spot; };
  if (!area.has_earth()) return close_seams_on(as_it_is, 1e-6, polygons);

  // Files often give degrees to seven decimals.
  constexpr double kToleranceM = 0.01;
  constexpr double kMetresPerDegree = 111'320;
  const v1::Georeference& earth = area.earth();
  const auto by_degrees = [&](const Spot& spot) -> Spot {
    const LatLon place = to_earth(earth, spot);
    const double east = std::remainder(place.longitude_deg - earth.longitude_deg(), 360) *
                        std::cos(earth.latitude_deg() * std::numbers::pi / 180);
    return kMetresPerDegree * Spot(east, place.latitude_deg - earth.latitude_deg());
  };
  // Near a pole, a line that is straight in degrees is nothing like an edge.
  constexpr double kHighestLatitudeDeg = 85;
  const bool changed = std::abs(earth.latitude_deg()) < kHighestLatitudeDeg &&
                       close_seams_on(by_degrees, kToleranceM, polygons);
  return close_seams_on(as_it_is, kToleranceM, polygons) || changed;
}

}  // namespace ergoswarm
