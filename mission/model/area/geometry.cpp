#include "ergoswarm/mission/model/area/geometry.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include <Eigen/Geometry>

namespace ergoswarm {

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

Point to_point(const RepeatedField<double>& coordinates) {
  Point point = Point::Zero();
  std::copy_n(coordinates.begin(), std::min(coordinates.size(), 3), point.data());
  return point;
}

Box area_box(const v1::Mission& mission) {
  const v1::Area& area = mission.area();
  return {area.upper_size(), to_point(area.lower()), to_point(area.upper())};
}

std::vector<Ring> rings_of(const v1::Patch& patch) {
  std::vector<Ring> rings;
  for (const v1::Patch::Ring& stored : patch.rings()) {
    if (stored.x_size() != stored.y_size()) {
      throw std::invalid_argument("an outline needs a y for each x");
    }
    Ring& ring = rings.emplace_back();
    for (int i = 0; i < stored.x_size(); ++i) ring.emplace_back(stored.x(i), stored.y(i));
  }
  return rings;
}

std::vector<Ring> rings_of(const Patches& patches) {
  std::vector<Ring> rings;
  for (const v1::Patch& patch : patches) {
    for (Ring& ring : rings_of(patch)) rings.push_back(std::move(ring));
  }
  return rings;
}

double signed_area(const Ring& ring) {
  double twice = 0;
  for (size_t i = 2; i < ring.size(); ++i) twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return twice / 2;
}

double area_of(const v1::Patch& patch) {
  double area = 0;
  for (const Ring& ring : rings_of(patch)) area += signed_area(ring);
  return area;
}

FreeSpace free_space(const v1::Mission& mission) {
  return FreeSpace(area_box(mission), rings_of(mission.area().free()));
}

Eigen::Matrix3d to_planning_axes(const v1::Mission& mission) {
  return Eigen::AngleAxisd(-mission.planner().frame().yaw_rad(), Point::UnitZ()).matrix();
}

Basis planning_basis(const v1::Mission& mission) {
  const v1::Planner& planner = mission.planner();
  const Box area = area_box(mission);
  if (!planner.has_frame()) return {area, per_axis(planner.modes())};
  const Box box{area.dimensions, to_point(planner.frame().lower()),
                to_point(planner.frame().upper())};
  const double side = std::sqrt(area.size().x() * area.size().y());
  // A wave across a strip is a fine detail of the area. Weighed as the first along it is, it would
  // take most of the effort; weighed wholly by its length, the strip's sides would be left too
  // late.
  constexpr double kByLength = 0.75;
  const Point fineness(std::pow(side / box.size().x(), kByLength),
                       std::pow(side / box.size().y(), kByLength), 1);
  return {box, per_axis(planner.modes()), fineness};
}

Basis view_basis(const v1::Mission& mission) {
  constexpr int kMostWhole = 1024;
  constexpr int kFewModes = 10;
  Basis whole = planning_basis(mission);
  if (whole.size() <= kMostWhole) return whole;
  Modes modes = whole.modes();
  for (int& count : modes) count = std::min(count, kFewModes);
  return {whole.box(), modes};
}

}  // namespace ergoswarm
