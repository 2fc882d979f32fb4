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

Eigen::AlignedBox2d bounds_of_ring(const Ring& ring) {
  Eigen::AlignedBox2d bounds;
  for (const Spot& corner : ring) bounds.extend(corner);
  return bounds;
}

double area_within_rings(const std::vector<Ring>& rings) {
  double area = 0;
  for (const Ring& ring : rings) {
    area += (&ring == rings.data() ? 1 : -1) * std::abs(signed_area(ring));
  }
  return area;
}

// One on the far half of the Earth could come out as a ring around the whole mission.
bool is_out_of_sight(const std::vector<Ring>& rings, bool projected) {
  constexpr double kQuarterMeridianM = 1e7;
  const auto is_far = [](const Spot& spot) { return spot.norm() > kQuarterMeridianM; };
  const auto is_finite = [](const Ring& ring) {
    return std::ranges::all_of(ring, &Spot::allFinite);
  };
  return !std::ranges::all_of(rings, is_finite) ||
         (projected && std::ranges::all_of(rings.front(), is_far));
}

// Adds `density` times each cell's share. False if the polygon misses the box.
bool paint_polygon(const std::vector<Ring>& rings, double density, const Box& box, MassGrid& grid) {
  const Eigen::Array2d counts(grid.cells[0], grid.cells[1]);
  const Eigen::Array2d lower = box.lower.head<2>();
  const Eigen::Array2d cell = box.size().head<2>().array() / counts;
  const Eigen::AlignedBox2d bounds = bounds_of_ring(rings.front());
  const Eigen::Array2d first = ((bounds.min().array() - lower) / cell).floor().max(0);
  const Eigen::Array2d end = ((bounds.max().array() - lower) / cell).ceil().min(counts);
  if ((first >= end).any()) return false;

  Box window;
  window.lower.head<2>() = lower + first * cell;
  window.upper.head<2>() = lower + end * cell;
  const Eigen::Array2i size = (end - first).cast<int>();
  // A polygon of few rows is drawn finer, or it could slip between the lines that measure it.
  constexpr int kFewestRows = 128;
  const int fineness = 1 + kFewestRows / size.y();
  const std::vector<double> shares = enclosed_shares(rings, window, size.x(), size.y() * fineness);
  for (Eigen::Index row = 0; row < size.y() * fineness; ++row) {
    const Eigen::Index whole_row = static_cast<int>(first.y()) + row / fineness;
    grid.mass.segment(whole_row * grid.cells[0] + static_cast<int>(first.x()), size.x()) +=
        density / fineness * Eigen::Map<const Eigen::ArrayXd>(&shares[row * size.x()], size.x());
  }
  return true;
}

}  // namespace

PlacedMass place_polygons(Shapes shapes, const FileRequest& request, const v1::Mission& mission) {
  const Box box = area_box(mission);
  Footprint footprint{.crs = shapes.crs};
  size_t with_values = 0;
  for (const Shapes::Polygon& polygon : shapes.polygons) {
    footprint.extent.extend(bounds_of_ring(polygon.rings.front()));
    with_values += polygon.value ? 1 : 0;
  }
  const Placement placement(footprint, request, mission);

  MassGrid grid(cells_of_side(box, 2, 0));
  bool any_on_the_box = false;
  for (auto& [rings, value] : shapes.polygons) {
    for (Ring& ring : rings) placement.to_mission(ring);
    if (is_out_of_sight(rings, placement.projected())) continue;
    double density = std::max(0.0, value.value_or(with_values > 0 ? 0 : 1));
    if (const double area = area_within_rings(rings); request.per_polygon) {
      density = area > 0 ? density / area : 0;
    }
    any_on_the_box |= paint_polygon(rings, density, box, grid);
  }
  if (!any_on_the_box) placement.refuse_as_apart();
  if (grid.mass.maxCoeff() == 0) {
    throw BadInput(
        "no mass inside the area: no polygon there has a value above 0; check `property` and "
        "`where`");
  }

  const size_t count = shapes.polygons.size();
  std::vector<std::string> notes = {
      fmt::format("{} from {}", counted(count, "polygon"), shapes.format)};
  if (request.per_polygon) {
    notes.emplace_back(with_values > 0 ? "each value is a whole mass" : "all of equal mass");
  } else if (with_values > 0) {
    notes.emplace_back("each value is a density");
  } else {
    grid.mass = grid.mass.min(1);
    notes.emplace_back("of equal density");
  }
  if (with_values > 0 && with_values < count) {
    notes.push_back(fmt::format("{} with no value left out", count - with_values));
  }
  notes.push_back(placement.note());
  notes.insert(notes.end(), shapes.notes.begin(), shapes.notes.end());
  return {std::move(grid), std::move(notes)};
}

}  // namespace ergoswarm
