#include "ergoswarm/planner/search/map/sectors.h"

#include <utility>
#include <vector>

namespace ergoswarm::search {

Spot centroid(const Grid& grid, const Field& density) {
  Spot sum = Spot::Zero();
  grid.for_each([&](const Cell& cell) { sum += at(density, cell) * grid.centre(cell); });
  return sum / density.cast<double>().sum();
}

Eigen::ArrayXXi sectors(const Grid& grid, const Field& density, int count) {
  const Spot middle = centroid(grid, density);
  std::vector<std::pair<double, Eigen::Index>> by_bearing;
  grid.for_each([&](const Cell& cell) {
    const Spot way = grid.centre(cell) - middle;
    by_bearing.emplace_back(std::atan2(way.y(), way.x()), std::ssize(by_bearing));
  });
  std::ranges::sort(by_bearing);
  const double slice = density.cast<double>().sum() / count;
  Eigen::ArrayXXi numbers(density.rows(), density.cols());
  double passed = 0;
  for (const auto& [bearing, cell] : by_bearing) {
    numbers(cell) = std::min(count - 1, static_cast<int>(passed / slice));
    passed += density(cell);
  }
  return numbers;
}

}  // namespace ergoswarm::search
