#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/format.h>

#include "ergoswarm/mission/load/raster/npy.h"
#include "ergoswarm/mission/load/target/contents/columns.h"

namespace ergoswarm {
namespace {

PointSet array_points(const NpyArray& array, const NpyArray::Axis& rows, size_t column_stride,
                      const PointColumns& columns) {
  if (rows.length > kMaxFilePoints) refuse_too_many_points();
  PointSet set = columns.empty_set("a NumPy array", {});
  for (size_t row = 0; row < rows.length; ++row) {
    const auto at = [&](size_t column) {
      return array.at(row * rows.stride + column * column_stride);
    };
    Point point = Point::Zero();
    for (int axis = 0; axis < set.axes; ++axis) point[axis] = at(columns.axes[axis]);
    const double weight = columns.weight ? at(*columns.weight) : 1;
    if (!point.allFinite() || !std::isfinite(weight)) continue;
    set.points.push_back(point);
    set.weights.push_back(weight);
  }
  return set;
}

// Takes the axis of bands out, and gives the offset of the one asked for. It is the first axis or
// the last, whichever is shorter.
size_t take_band(std::vector<NpyArray::Axis>& axes, size_t band) {
  NpyArray::Axis bands;
  if (axes.size() > 2) {
    const auto shorter = axes.front().length < axes.back().length ? axes.begin() : axes.end() - 1;
    bands = *shorter;
    axes.erase(shorter);
  }
  if (band > bands.length) {
    throw BadInput(
        fmt::format("it has no band {}; expected `band` of at most {}", band, bands.length));
  }
  return (band - 1) * bands.stride;
}

}  // namespace

FileContents read_array_contents(const FileRequest& request, const v1::Area& area) {
  const auto array = std::make_shared<const NpyArray>(request.file);
  std::vector<NpyArray::Axis> axes = array->axes();
  std::vector<size_t> shape;
  std::ranges::transform(axes, std::back_inserter(shape), &NpyArray::Axis::length);
  const size_t dimensions = area.upper_size();

  if (axes.size() == 1 || axes.size() == 2) {
    const NpyArray::Axis across = axes.size() == 2 ? axes[1] : NpyArray::Axis{};
    if (const auto columns =
            columns_if_points({.rows = axes[0].length, .columns = across.length}, request, area)) {
      request.allow_only({"columns", "crs"}, "points");
      return array_points(*array, axes[0], across.stride, *columns);
    }
  } else if (request.as == FileRequest::As::kPoints) {
    throw BadInput("it has no points; expected an array with a row for each, or no `as`");
  }
  request.allow_only({"band", "origin", "invert"}, "an array");
  if (request.bands.brightness)
    throw BadInput("an array has no brightness; set `band` to a number");

  // As when a batch or a channel of one was saved with it.
  while (axes.size() > dimensions) {
    const auto single = std::ranges::find(axes, 1U, &NpyArray::Axis::length);
    if (single == axes.end()) break;
    axes.erase(single);
  }
  const size_t offset = request.bands.band ? take_band(axes, *request.bands.band) : 0;
  if (axes.size() > dimensions || axes.size() < std::min<size_t>(dimensions, 2)) {
    throw BadInput(fmt::format("its shape is ({}), but the area has {} {}; expected as many{}",
                               fmt::join(shape, ", "), dimensions,
                               dimensions == 1 ? "axis" : "axes",
                               axes.size() == 3 ? ", or `band` to choose one layer" : ""));
  }
  std::ranges::reverse(axes);
  axes.resize(3);
  return Raster{
      .kind = request.bands.band ? fmt::format("NumPy array, band {}", *request.bands.band)
                                 : "NumPy array",
      .cells = checked_cells(request.file,
                             {1.0 * axes[0].length, 1.0 * axes[1].length, 1.0 * axes[2].length},
                             kMaxRasterCells),
      .fill_row = [array, axes, offset](int index, RasterRow& row) {
        const size_t first = offset + index % axes[1].length * axes[1].stride +
                             index / axes[1].length * axes[2].stride;
        for (Eigen::Index column = 0; column < row.values.size(); ++column) {
          row.values[column] = array->at(first + column * axes[0].stride);
        }
      }};
}

}  // namespace ergoswarm
