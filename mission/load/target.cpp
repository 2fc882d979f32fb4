#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/geometry.h"

namespace ergoswarm {
namespace {

// A Gaussian with less than this in the area lies about five deviations outside it. That is a
// mistake, and normalising would turn its tail into the whole target.
constexpr double kLeastMass = 1e-6;

v1::TargetLayer::Gaussian read_gaussian(const Setting& setting, int dimensions) {
  const auto [mean, sigma, cov] = setting.keys("mean", "sigma", "cov");
  v1::TargetLayer::Gaussian gaussian;
  for (const double coordinate : mean.point(dimensions)) gaussian.add_mean(coordinate);

  setting.require_one_of({sigma, cov});
  if (cov.written()) {
    for (const Setting& row : cov.items("rows", dimensions, dimensions)) {
      for (const Setting& entry : row.items("numbers", dimensions, dimensions)) {
        gaussian.add_covariance(entry.number(kCovariance));
      }
    }
    return gaussian;
  }
  const std::vector<Setting> sigmas = sigma.per_axis(dimensions);
  for (int row = 0; row < dimensions; ++row) {
    const double deviation = sigmas[row].number(kDeviation);
    for (int column = 0; column < dimensions; ++column) {
      gaussian.add_covariance(row == column ? deviation * deviation : 0);
    }
  }
  return gaussian;
}

// The outermost list runs along the last axis. The first list met on an axis fixes its length.
void read_cells(const Setting& setting, int axis, v1::TargetLayer::Grid& grid) {
  constexpr std::array kNouns = {"numbers", "rows", "levels"};
  const size_t cells = grid.cells(axis);
  const std::vector<Setting> items = cells == 0 ? setting.items(kNouns[axis], 1, kMaxCellsPerAxis)
                                                : setting.items(kNouns[axis], cells, cells);
  grid.set_cells(axis, items.size());
  for (const Setting& item : items) {
    if (axis == 0) {
      grid.add_values(item.number(kWeight));
    } else {
      read_cells(item, axis - 1, grid);
    }
  }
}

v1::TargetLayer read_layer(const Setting& setting, int dimensions) {
  const auto [gaussian, uniform, grid, samples, weight] =
      setting.keys("gaussian", "uniform", "grid", "samples", "weight");
  setting.require_one_of({gaussian, uniform, grid, samples});

  v1::TargetLayer layer;
  layer.set_weight(weight.or_default(1).number(kWeight));
  if (gaussian.written()) {
    *layer.mutable_gaussian() = read_gaussian(gaussian, dimensions);
  } else if (uniform.written()) {
    uniform.refuse_other_keys();
    layer.mutable_uniform();
  } else if (grid.written()) {
    layer.mutable_grid()->mutable_cells()->Resize(dimensions, 0);
    read_cells(grid, dimensions - 1, *layer.mutable_grid());
  } else {
    for (const Setting& sample : samples.items("points", 1, kMaxValues)) {
      for (const double coordinate : sample.point(dimensions)) {
        layer.mutable_samples()->add_coordinates(coordinate);
      }
    }
  }
  return layer;
}

double mass_in_area(const Setting& setting, const v1::TargetLayer& layer, const Box& area) {
  try {
    return layer_coefficients(layer, Basis(area, {1, 1, 1}))[0];
  } catch (const std::invalid_argument& error) {
    if (layer.has_grid()) setting.fail("no mass inside the area; expected a cell above 0");
    if (layer.has_samples()) setting.fail("no mass inside the area; expected a point within it");
    setting.fail(error.what());
  }
}

}  // namespace

void read_target(const Setting& layers, v1::Mission& mission) {
  const Box area = area_box(mission);
  const std::vector<Setting> items =
      layers.or_default(parse_yaml("[{uniform: {}}]", {})).items("layers", 1, kMaxLayers);

  bool has_mass = false;
  const Setting* outside = nullptr;
  for (const Setting& item : items) {
    const v1::TargetLayer& layer = *mission.add_target() = read_layer(item, area.dimensions);
    const double mass = mass_in_area(item, layer, area);
    if (!std::isnormal(layer.weight())) continue;
    if (mass >= kLeastMass) {
      has_mass = true;
    } else if (outside == nullptr) {
      outside = &item;
    }
  }
  if (has_mass) return;
  if (outside == nullptr) layers.fail("no mass inside the area; expected a weight above 0");
  outside->fail(
      fmt::format("no mass inside the area; expected a Gaussian that overlaps [0, {}], in metres",
                  fmt::join(mission.area().upper(), "] x [0, ")));
}

}  // namespace ergoswarm
