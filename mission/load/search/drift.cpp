#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "ergoswarm/mission/load/raster/npy.h"
#include "ergoswarm/mission/load/search/search.h"
#include "ergoswarm/mission/load/target/contents/contents.h"
#include "ergoswarm/mission/load/target/placement.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/planner/search/map/grid.h"

namespace ergoswarm {
namespace {

constexpr Quantity kFlow = kSpeed.at_least(-kSpeed.most);

Raster read_band(FileRequest request, int band, const v1::Area& area) {
  request.bands.band = band;
  const RasterFormat format = raster_format(request.file);
  if (format == RasterFormat::kNone || format == RasterFormat::kAsciiGrid ||
      format == RasterFormat::kRosMap) {
    throw BadInput("expected a GeoTIFF or a NumPy array with two bands, to the east and the north");
  }
  if (format == RasterFormat::kNpy) {
    const NpyArray array(request.file);
    const std::vector<NpyArray::Axis>& axes = array.axes();
    if (axes.size() != 3 || std::min(axes.front().length, axes.back().length) != 2)
      throw BadInput("expected an array of shape (2, rows, columns) or (rows, columns, 2)");
  }
  request.as = FileRequest::As::kGrid;
  Raster raster = format == RasterFormat::kNpy
                      ? std::get<Raster>(read_array_contents(request, area))
                      : read_raster(request.file, request.bands);
  if (raster.white)
    throw BadInput("a picture holds no speeds; expected a GeoTIFF or a NumPy array");
  return raster;
}

// For each cell of the grid, its place in the raster's columns and rows.
std::vector<Spot> places_in(const Raster& raster, const search::Grid& grid,
                            const FileRequest& request, const v1::Mission& mission) {
  std::vector<Spot> spots;
  grid.for_each([&](const search::Cell& cell) { spots.push_back(grid.centre(cell)); });
  if (!raster.to_world) {
    const search::Grid stretched(grid.box(), {raster.cells[0], raster.cells[1]});
    for (Spot& spot : spots) {
      spot = stretched.place(spot);
      if (request.first_row_north.value_or(raster.first_row_north))
        spot.y() = raster.cells[1] - spot.y();
    }
    return spots;
  }
  const double cell = raster.to_world->linear().colwise().norm().maxCoeff();
  const Placement placement({raster.extent(), raster.crs, cell}, request, mission);
  placement.to_file(spots);
  if (std::ranges::none_of(spots, [&](const Spot& spot) { return raster.extent().contains(spot); }))
    throw BadInput(fmt::format("{}, it lies outside the area; check `crs`, or set `stretch: true`",
                               placement.note()));
  const Eigen::Affine2d to_cells = raster.to_world->inverse();
  for (Spot& spot : spots) {
    spot = to_cells * spot;
    if (request.first_row_north == !raster.first_row_north) spot.y() = raster.cells[1] - spot.y();
  }
  return spots;
}

// Cells with no data are land, where nothing drifts. Beyond the raster its edge goes on.
void sample(const Raster& raster, const std::vector<Spot>& places,
            google::protobuf::RepeatedField<float>& speeds) {
  if (1.0 * raster.cells[0] * raster.cells[1] > kMaxHeldCells)
    throw BadInput("it has too many cells; cut it to the area");
  const search::Grid cells({2, Point::Zero(), Point(raster.cells[0], raster.cells[1], 0)},
                           {raster.cells[0], raster.cells[1]});
  search::Field values = cells.zeros();
  bool has_data = false;
  for (int index = 0; index < raster.cells[1]; ++index) {
    const RasterRow row = raster.row(index);
    has_data = has_data || (row.values.isFinite() && row.opacity > 0).any();
    values.col(index) =
        (row.values.isFinite() && row.opacity > 0).select(row.values, 0).cast<float>();
  }
  if (!has_data) throw BadInput("none of its cells has data; expected speeds in metres a second");
  for (const Spot& place : places) {
    constexpr float kFastestMps = 100;
    speeds.Add(place.allFinite() ? cells.interpolate(values, place) : 0);
    if (const float speed = *speeds.rbegin(); !(std::abs(speed) <= kFastestMps)) {
      throw BadInput(fmt::format(
          "it has a speed of {:g}; expected metres a second, and NaN or the file's no-data value "
          "on land",
          speed));
    }
  }
}

v1::Search::Drift read_drift_file(const FileRequest& request, const v1::Mission& mission) try {
  constexpr double kMostCells = 96 * 96;
  const search::Grid grid = search::Grid::with_side(area_box(mission), 0, kMostCells);
  v1::Search::Drift drift;
  drift.mutable_cells()->Add(grid.cells().begin(), grid.cells().end());
  for (const int band : {1, 2}) {
    const Raster raster = read_band(request, band, mission.area());
    sample(raster, places_in(raster, grid, request, mission),
           *(band == 1 ? drift.mutable_east_mps() : drift.mutable_north_mps()));
  }
  return drift;
} catch (const BadInput& error) {
  throw BadInput(fmt::format("{}: {}", shown(request.file.filename().string()),
                             cause_in_file(request.file, error.what())));
}

}  // namespace

v1::Search::Drift read_drift(const Setting& drift, const Setting& leeway,
                             const v1::Mission& mission) {
  v1::Search::Drift flow;
  if (drift.is_map()) {
    const FileRequest request = read_file_request(drift);
    drift.refuse_other_keys();
    drift.blame([&] {
      request.allow_only({"origin", "crs"}, "a drift");
      flow = read_drift_file(request, mission);
    });
  } else {
    Spot velocity = Spot::Zero();
    if (drift.given()) {
      const std::vector<Setting> parts = drift.items("speeds, to the east and the north", 2, 2);
      velocity = {parts[0].number(kFlow), parts[1].number(kFlow)};
    }
    flow.mutable_cells()->Resize(2, 1);
    flow.add_east_mps(static_cast<float>(velocity.x()));
    flow.add_north_mps(static_cast<float>(velocity.y()));
  }
  const double share = leeway.or_default(0.0).number({"share", 0, 1});
  if (share > 0 && !mission.has_wind()) leeway.fail("it is a share of the wind; expected a `wind`");
  for (float& speed : *flow.mutable_east_mps())
    speed += static_cast<float>(share * mission.wind().east_mps());
  for (float& speed : *flow.mutable_north_mps())
    speed += static_cast<float>(share * mission.wind().north_mps());
  return flow;
}

}  // namespace ergoswarm
