#include "ergoswarm/planner/search/map/current.h"

namespace ergoswarm::search {
namespace {

Grid lattice_for(const Current& current) {
  constexpr double kPlaces = 96 * 96;
  const Box& box = current.grid.box();
  return current.east.size() == 1 ? Grid(box, {2, 2}) : Grid::with_side(box, 0, kPlaces);
}

}  // namespace

// The midpoint rule, in steps of about a cell.
Spot Current::carry(Spot spot, double seconds) const {
  if (east.size() == 1) return spot + seconds * Spot(east(0), north(0));
  constexpr double kMostSteps = 1000;
  const double stride_m = std::min(grid.cell_size().minCoeff(), grid.box().size().norm() / 64);
  const double shortest_s = std::abs(seconds) / kMostSteps;
  for (double left_s = std::abs(seconds); left_s > 0;) {
    const Spot flow = std::copysign(1.0, seconds) * at(spot);
    const double step_s = std::min(left_s, std::max(shortest_s, stride_m / flow.norm()));
    spot += std::copysign(step_s, seconds) * at(spot + step_s / 2 * flow);
    left_s -= step_s;
  }
  return spot;
}

Backtrack::Backtrack(const Current& current)
    : current_(current),
      lattice_(lattice_for(current)),
      back_east_(lattice_.zeros()),
      back_north_(lattice_.zeros()) {}

// In a steady flow, going back from the origin is the same as going back from the present first.
void Backtrack::advance_to(double time_s) {
  lattice_.for_each([&](const Cell& cell) {
    const Spot here = lattice_.centre(cell);
    const Spot origin = here + Spot(at(back_east_, cell), at(back_north_, cell));
    const Eigen::Vector2f back = (current_.carry(origin, time_s_ - time_s) - here).cast<float>();
    at(back_east_, cell) = back.x();
    at(back_north_, cell) = back.y();
  });
  time_s_ = time_s;
}

Spot Backtrack::origin_of(const Spot& spot, double later_s) const {
  const Spot then = current_.carry(spot, -later_s);
  return then +
         Spot(lattice_.interpolate(back_east_, then), lattice_.interpolate(back_north_, then));
}

// The determinant of origin_of(): how much of the first sea has gathered on each square metre.
Field Backtrack::crowding() const {
  Field ratios = lattice_.zeros();
  lattice_.for_each([&](const Cell& cell) {
    const auto slope = [&](const Cell& way) -> Spot {
      const Spot low = lattice_.centre((cell - way).max(0));
      const Spot high = lattice_.centre((cell + way).min(lattice_.cells() - 1));
      return (origin_of(high) - origin_of(low)) / (high - low).norm();
    };
    at(ratios, cell) = static_cast<float>(std::abs(cross(slope({1, 0}), slope({0, 1}))));
  });
  return ratios;
}

Field Backtrack::carried(const Grid& grid, const Field& density) const {
  const Field ratios = crowding();
  Field now = grid.zeros();
  grid.for_each([&](const Cell& cell) {
    const Spot here = grid.centre(cell);
    const float first = grid.value(density, origin_of(here));
    if (first > 0) at(now, cell) = first * lattice_.interpolate(ratios, here);
  });
  return now;
}

}  // namespace ergoswarm::search
