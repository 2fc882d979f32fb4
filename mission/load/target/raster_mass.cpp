#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/target/contents/contents.h"
#include "ergoswarm/mission/load/target/resample.h"
#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

double highest_value(const Raster& raster) {
  double highest = -HUGE_VAL;
  for (int index = 0; index < raster.cells[1] * raster.cells[2]; ++index) {
    const RasterRow row = raster.row(index);
    highest = std::max(
        highest, (row.values.isFinite() && row.opacity > 0).select(row.values, highest).maxCoeff());
  }
  return highest;
}

void turn_values_to_masses(Raster& raster, bool invert) {
  const double top = !invert ? 0 : raster.white ? *raster.white : highest_value(raster);
  raster.fill_row = [fill = std::move(raster.fill_row), invert, top](int index, RasterRow& row) {
    fill(index, row);
    if (invert) row.values = top - row.values;
    row.values = (row.values.isFinite() && row.values > 0).select(row.values * row.opacity, 0);
  };
}

void put_first_row(Raster& raster, bool north) {
  if (std::exchange(raster.first_row_north, north) == north || !raster.to_world) return;
  raster.to_world->translate(Spot(0, raster.cells[1])).scale(Spot(1, -1));
}

// A single row or column, which then runs along x in the file's order.
void lay_along_a_line(Raster& raster) {
  if (raster.cells[0] > 1 && raster.cells[1] > 1) {
    throw BadInput(
        fmt::format("it has {} x {} cells, but the area is a line; expected one row, or two "
                    "lengths in area.size",
                    raster.cells[0], raster.cells[1]));
  }
  raster.turn = {.transposed = raster.cells[1] > 1};
  raster.to_world.reset();
}

// Whether it can keep its own cells.
bool coincides_with(const Raster& raster, const Box& box) {
  const Eigen::AlignedBox2d extent = raster.extent();
  const double apart =
      (extent.min() - box.lower.head<2>()).norm() + (extent.max() - box.upper.head<2>()).norm();
  return raster.to_world.value().linear().isDiagonal() && apart < 1e-7 * box.size().norm();
}

[[noreturn]] void refuse_empty_cells(bool invert) {
  throw BadInput(
      fmt::format("no mass inside the area: every cell there is {}, transparent or without data; "
                  "check `invert` "
                  "and `band`",
                  invert ? "at the top of the scale" : "0, negative"));
}

}  // namespace

PlacedMass place_raster(Raster raster, const FileRequest& request, const v1::Mission& mission) {
  const Box box = area_box(mission);
  const auto& cells = raster.cells;
  std::vector<std::string> notes = {
      fmt::format("{}, {} cells", raster.kind,
                  fmt::join(cells.begin(), cells.end() - (cells[2] == 1 ? 1 : 0), " x "))};
  if (raster.white) notes.emplace_back(request.invert ? "dark is mass" : "bright is mass");
  if (!raster.white && request.invert) notes.emplace_back("inverted");
  turn_values_to_masses(raster, request.invert);
  if (request.first_row_north) put_first_row(raster, *request.first_row_north);
  if (box.dimensions == 1) lay_along_a_line(raster);

  if (!raster.to_world) {
    if (request.stretch == false || request.shapes.crs) {
      throw BadInput("it has no position, so it can only be stretched; remove `stretch` and `crs`");
    }
    notes.emplace_back("stretched over the area");
    if (box.dimensions > 1) {
      notes.emplace_back(raster.first_row_north ? "first row north" : "first row south");
    }
    MassGrid grid = stretch_raster(raster);
    if (grid.mass.maxCoeff() == 0) refuse_empty_cells(request.invert);
    return {std::move(grid), std::move(notes)};
  }

  const double cell = raster.to_world->linear().colwise().norm().maxCoeff();
  const Placement placement({raster.extent(), raster.crs, cell}, request, mission);
  notes.push_back(placement.note());
  const bool keeps_cells = placement.stretched()
                               ? raster.to_world->linear().isDiagonal()
                               : !placement.projected() && coincides_with(raster, box);
  MassGrid grid = keeps_cells ? stretch_raster(raster) : reproject_raster(raster, placement, box);
  if (grid.mass.maxCoeff() == 0) {
    raster.fill_row = [](int, RasterRow& row) { row.values.setOnes(); };
    if (reproject_raster(raster, placement, box).mass.maxCoeff() == 0) placement.refuse_as_apart();
    refuse_empty_cells(request.invert);
  }
  return {std::move(grid), std::move(notes)};
}

}  // namespace ergoswarm
