#include <cmath>
#include <optional>
#include <stdexcept>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/target/file_layer.h"
#include "ergoswarm/mission/load/target/placement.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/mission/model/target/target_map.h"

namespace ergoswarm {
namespace {

v1::TargetLayer::Gaussian read_gaussian(const Setting& setting, const v1::Area& area) {
  const int dimensions = area.upper_size();
  const auto [mean, sigma, cov] = setting.keys("mean", "sigma", "cov");
  v1::TargetLayer::Gaussian gaussian;
  for (const double coordinate : read_position(mean, area)) gaussian.add_mean(coordinate);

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

v1::TargetLayer read_layer(const Setting& setting, const v1::Mission& mission) {
  const v1::Area& area = mission.area();
  const int dimensions = area.upper_size();
  const Setting file = setting.key("file");
  // Only a file has keys beside it that say how to read it.
  const std::optional<FileRequest> request =
      file.written() ? std::optional(read_file_request(setting)) : std::nullopt;
  const auto [gaussian, uniform, grid, samples, weight] =
      setting.keys("gaussian", "uniform", "grid", "samples", "weight");
  setting.require_one_of({gaussian, uniform, grid, samples, file});

  v1::TargetLayer layer;
  if (request) layer = file.blame([&] { return read_file_layer(*request, mission); });
  layer.set_weight(weight.or_default(1).number(kWeight));
  if (gaussian.written()) {
    *layer.mutable_gaussian() = read_gaussian(gaussian, area);
  } else if (uniform.written()) {
    uniform.refuse_other_keys();
    layer.mutable_uniform();
  } else if (grid.written()) {
    layer.mutable_grid()->mutable_cells()->Resize(dimensions, 0);
    read_cells(grid, dimensions - 1, *layer.mutable_grid());
  } else if (samples.written()) {
    for (const Setting& sample : samples.items("points", 1, kMaxValues)) {
      for (const double coordinate : read_position(sample, area)) {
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

[[noreturn]] void refuse_blocked_layer(const Setting& setting) {
  setting.fail(
      "no mass inside the free area: it all lies beyond the outline, in a keep-out or on ground "
      "that no agent can reach; move the layer, or change area, keep_out or the agents' start");
}

}  // namespace

void read_target(const Setting& layers, v1::Mission& mission) {
  const Box box = area_box(mission);
  const std::vector<Setting> items =
      layers.or_default(parse_yaml("[{uniform: {}}]", {})).items("layers", 1, kMaxLayers);
  std::vector<double> in_box;
  for (const Setting& item : items) {
    v1::TargetLayer layer = read_layer(item, mission);
    in_box.push_back(mass_in_area(item, layer, box));
    *mission.add_target() = std::move(layer);
  }
  const std::vector<double> in_free_area =
      mission.area().free().empty() ? in_box : map_target(mission).layer_mass;

  // A layer that is out of reach is harmless beside one that is not.
  std::optional<size_t> outside;
  for (size_t i = 0; i < items.size(); ++i) {
    if (!std::isnormal(mission.target(static_cast<int>(i)).weight())) continue;
    if (in_free_area[i] >= kLeastLayerMass) return;
    if (!outside) outside = i;
  }
  if (!outside) layers.fail("no mass inside the area; expected a weight above 0");
  if (in_box[*outside] >= kLeastLayerMass) refuse_blocked_layer(items[*outside]);
  items[*outside].fail(fmt::format(
      "no mass inside the area; expected a Gaussian that overlaps {}, in metres", span_text(box)));
}

}  // namespace ergoswarm
