#include "ergoswarm/mission/load/describe/target_figures.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/mission/model/target/target_map.h"

namespace ergoswarm {
namespace {

// The layer's coefficients along one axis, summed over the others.
Coefficients marginal(v1::TargetLayer layer, Box box, int axis) {
  constexpr int kModes = 1024;
  if (layer.has_gaussian()) {
    // A slanted Gaussian is integrated axis within axis. Fine modes are cheap on the outermost.
    v1::TargetLayer::Gaussian& gaussian = *layer.mutable_gaussian();
    Eigen::Map<Eigen::MatrixXd> covariance(gaussian.mutable_covariance()->mutable_data(),
                                           box.dimensions, box.dimensions);
    covariance.row(0).swap(covariance.row(axis));
    covariance.col(0).swap(covariance.col(axis));
    gaussian.mutable_mean()->SwapElements(0, axis);
    std::swap(box.lower[0], box.lower[axis]);
    std::swap(box.upper[0], box.upper[axis]);
    axis = 0;
  }
  Modes modes{1, 1, 1};
  modes[axis] = kModes;
  return layer_coefficients(layer, Basis(box, modes));
}

// On the unit interval x = 1/2 − Σ 4 cos(kπx) / (kπ)² over odd k, so its mean is a sum over φₖ.
Point centroid_in_box(const v1::Mission& mission) {
  const Box box = area_box(mission);
  Point centroid = (box.lower + box.upper) / 2;
  for (int axis = 0; axis < box.dimensions; ++axis) {
    double mass = 0;
    double moment = 0;
    for (const v1::TargetLayer& layer : mission.target()) {
      const Coefficients phi = layer.weight() * marginal(layer, box, axis);
      mass += phi[0];
      for (int k = 1; k < phi.size(); k += 2) {
        moment -= 4 * phi[k] / std::numbers::sqrt2 / std::pow(k * std::numbers::pi, 2);
      }
    }
    centroid[axis] += box.size()[axis] * moment / mass;
  }
  return centroid;
}

Point centroid_of_map(const TargetMap& map) {
  double mass = 0;
  Point moment = Point::Zero();
  for (size_t cell = 0; cell < map.mass.size(); ++cell) {
    mass += map.mass[cell];
    moment += map.mass[cell] * (map.centre(cell) - map.box.lower);
  }
  return map.box.lower + moment / mass;
}

}  // namespace

TargetFigures target_figures(const v1::Mission& mission) {
  TargetFigures figures{.shares = Eigen::VectorXd(mission.target_size())};
  if (mission.area().free().empty()) {
    const Basis mass_only(area_box(mission), {1, 1, 1});
    figures.centroid = centroid_in_box(mission);
    for (int i = 0; i < mission.target_size(); ++i) {
      figures.shares[i] = layer_coefficients(mission.target(i), mass_only)[0];
    }
  } else {
    const TargetMap map = map_target(mission);
    figures.centroid = centroid_of_map(map);
    figures.shares = Eigen::VectorXd::Map(map.layer_mass.data(), mission.target_size());
  }
  for (int i = 0; i < mission.target_size(); ++i) figures.shares[i] *= mission.target(i).weight();
  figures.shares /= figures.shares.sum();
  return figures;
}

}  // namespace ergoswarm
