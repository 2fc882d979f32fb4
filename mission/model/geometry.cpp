#include "ergoswarm/mission/model/geometry.h"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "ergoswarm/planner/target.h"

namespace ergoswarm {
namespace {

using google::protobuf::RepeatedField;

std::array<int, 3> per_axis(const RepeatedField<std::uint32_t>& counts) {
  std::array<int, 3> padded{1, 1, 1};
  std::copy_n(counts.begin(), std::min(counts.size(), 3), padded.begin());
  return padded;
}

Eigen::Matrix3d to_covariance(const RepeatedField<double>& entries, int dimensions) {
  if (entries.size() != dimensions * dimensions) {
    throw std::invalid_argument("a covariance needs a row and a column for each axis");
  }
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Identity();
  for (int i = 0; i < entries.size(); ++i) {
    covariance(i / dimensions, i % dimensions) = entries[i];
  }
  return covariance;
}

std::vector<Point> to_points(const RepeatedField<double>& coordinates, int dimensions) {
  std::vector<Point> points;
  for (int at = 0; at + dimensions <= coordinates.size(); at += dimensions) {
    std::copy_n(coordinates.begin() + at, dimensions, points.emplace_back(Point::Zero()).data());
  }
  return points;
}

}  // namespace

Point to_point(const RepeatedField<double>& coordinates) {
  Point point = Point::Zero();
  std::copy_n(coordinates.begin(), std::min(coordinates.size(), 3), point.data());
  return point;
}

Box area_box(const v1::Mission& mission) {
  const v1::Area& area = mission.area();
  return {area.upper_size(), to_point(area.lower()), to_point(area.upper())};
}

Basis planning_basis(const v1::Mission& mission) {
  return {area_box(mission), per_axis(mission.planner().modes())};
}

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
    case v1::TargetLayer::SHAPE_NOT_SET:
      break;
  }
  throw std::invalid_argument("a target layer is of a kind that this version does not know");
}

Coefficients target_coefficients(const v1::Mission& mission, const Basis& basis) {
  Coefficients sum = Coefficients::Zero(basis.size());
  for (const v1::TargetLayer& layer : mission.target()) {
    sum += layer.weight() * layer_coefficients(layer, basis);
  }
  return normalised(sum);
}

}  // namespace ergoswarm
