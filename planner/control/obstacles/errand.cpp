#include "ergoswarm/planner/control/obstacles/errand.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/planner/draw.h"
#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm {

std::vector<Point> choose_errand(const CoverageProblem& problem, const Point& from,
                                 const Coefficients& surplus, const ErrandTerms& terms,
                                 std::mt19937_64& random) {
  const Routes routes(*problem.roadmap, from.head<2>());
  if (routes.reached().empty()) return {};

  const Basis& basis = problem.basis;
  const Coefficients weighted = basis.weights().cwiseProduct(surplus);
  Basis::Waves waves(basis);
  Coefficients values(basis.size());
  const auto glut_at = [&](const Point& point) {
    values.setZero();
    basis.sample(point, waves);
    basis.deposit(waves, 1, values);
    return values.dot(weighted);
  };

  // However far it is, a needy place keeps some worth, which grows as it is neglected.
  constexpr double kLeastWorth = 0.1;
  const double glut_here = glut_at(from);
  const auto beyond = std::ranges::partition_point(
      routes.reached(), [&](int place) { return routes.length(place) <= terms.limit_m; });
  const size_t in_limit = std::max<size_t>(1, beyond - routes.reached().begin());
  double best = -HUGE_VAL;
  int goal = 0;
  double goal_height = 0;
  for (int tried = 0; tried < terms.candidates; ++tried) {
    const int place = routes.reached()[random() % in_limit];
    const Spot& spot = problem.roadmap->places()[place];
    const double height =
        std::lerp(basis.box().lower.z(), basis.box().upper.z(), 0.05 + 0.9 * draw_share(random));
    const double gain = (glut_here - glut_at({spot.x(), spot.y(), height})) *
                        std::max(kLeastWorth, 1 - routes.length(place) / terms.range_m);
    if (gain <= best) continue;
    best = gain;
    goal = place;
    goal_height = height;
  }

  std::vector<Point> corners;
  Spot last = from.head<2>();
  double travelled = 0;
  for (const Spot& corner : routes.to(goal)) {
    travelled += (corner - last).norm();
    last = corner;
    const double share = std::min(1.0, travelled / std::max(routes.length(goal), 1e-12));
    corners.emplace_back(corner.x(), corner.y(), std::lerp(from.z(), goal_height, share));
  }
  corners.back().z() = goal_height;
  return corners;
}

}  // namespace ergoswarm
