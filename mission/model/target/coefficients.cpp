#include "ergoswarm/mission/model/target/coefficients.h"

#include <stdexcept>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/spectrum.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/planner/target.h"

namespace ergoswarm {

Coefficients layer_coefficients(const v1::TargetLayer& layer, const Basis& basis) {
  const int dimensions = basis.box().dimensions;
  switch (layer.shape_case()) {
    case v1::TargetLayer::kUniform:
      return uniform_layer(basis);
    case v1::TargetLayer::kGaussian:
      return gaussian_layer(basis, to_point(layer.gaussian().mean()),
                            to_covariance(layer.gaussian().covariance(), dimensions));
    case v1::TargetLayer::kGrid: {
      const auto& values = layer.grid().values();
      return grid_layer(basis, per_axis(layer.grid().cells()),
                        {values.data(), values.data() + values.size()});
    }
    case v1::TargetLayer::kSamples:
      return samples_layer(basis, to_points(layer.samples().coordinates(), dimensions));
    case v1::TargetLayer::kSpectrum:
      return spectrum_coefficients(layer.spectrum(), basis);
    case v1::TargetLayer::SHAPE_NOT_SET:
      break;
  }
  throw std::invalid_argument("a target layer is of a kind that this version does not know");
}

Coefficients target_coefficients(const v1::Mission& mission, const Basis& basis) {
  if (!mission.area().free().empty()) {
    const TargetMap map = map_target(mission);
    return grid_layer(basis, map.cells, map.mass);
  }
  Coefficients sum = Coefficients::Zero(basis.size());
  for (const v1::TargetLayer& layer : mission.target()) {
    sum += layer.weight() * layer_coefficients(layer, basis);
  }
  return normalised(sum);
}

Coefficients planning_target(const v1::Mission& mission) {
  const Basis basis = planning_basis(mission);
  if (mission.area().free().empty() && !mission.planner().has_frame()) {
    return target_coefficients(mission, basis);
  }
  TargetMap map = map_target(mission);
  if (mission.area().free_size() > 1) share_out_by_agents(mission, map);
  if (!mission.planner().has_frame()) return grid_layer(basis, map.cells, map.mass);

  const Eigen::Matrix3d turn = to_planning_axes(mission);
  Basis::Waves waves(basis);
  Coefficients sum = Coefficients::Zero(basis.size());
  for (size_t cell = 0; cell < map.mass.size(); ++cell) {
    if (map.mass[cell] == 0) continue;
    // Keep-outs that were lifted in flight may have freed ground beyond the frame.
    const Point centre = turn * map.centre(cell);
    if ((centre - basis.box().clamp(centre)).norm() > map.cell_size().norm()) continue;
    basis.sample(centre, waves);
    basis.deposit(waves, map.mass[cell], sum);
  }
  return normalised(sum);
}

}  // namespace ergoswarm
