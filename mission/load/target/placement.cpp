#include "ergoswarm/mission/load/target/placement.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

// How far a size that was typed in may be from the one that was meant.
constexpr double kSizeTolerance = 0.02;
constexpr double kMetresPerDegree = 111e3;

std::string extent_text(const Eigen::AlignedBox2d& extent) {
  return span_text(
      {2, {extent.min().x(), extent.min().y(), 0}, {extent.max().x(), extent.max().y(), 0}});
}

// Across the middle of an extent that is on the Earth.
Spot size_on_the_ground(const Eigen::AlignedBox2d& extent, const std::string& crs) {
  v1::Area frame;
  v1::Georeference& earth = *frame.mutable_earth();
  Spot centre = extent.center();
  Projection(crs, frame).to_local({&centre, 1});
  if (!centre.allFinite()) return centre;
  const LatLon place = to_earth(earth, centre);
  earth.set_latitude_deg(place.latitude_deg);
  earth.set_longitude_deg(place.longitude_deg);

  const Spot east(extent.sizes().x() / 2, 0);
  const Spot north(0, extent.sizes().y() / 2);
  std::array<Spot, 4> ends = {extent.center() - east, extent.center() + east,
                              extent.center() - north, extent.center() + north};
  Projection(crs, frame).to_local(ends);
  return {(ends[1] - ends[0]).norm(), (ends[3] - ends[2]).norm()};
}

bool is_about_the_size(const Spot& size, const Eigen::AlignedBox2d& area) {
  const Eigen::Array2d sides = area.sizes();
  // A side may also have been rounded to whole metres.
  const Eigen::Array2d slack = (kSizeTolerance * sides).max((sides / 10).min(1));
  return ((size.array() - sides).abs() <= slack).all();
}

}  // namespace

Placement::Placement(const Footprint& footprint, const FileRequest& request,
                     const v1::Mission& mission)
    : extent_(footprint.extent),
      area_(area_box(mission).lower.head<2>(), area_box(mission).upper.head<2>()),
      area_on_earth_(mission.area().has_earth()) {
  const std::string crs = request.shapes.crs.value_or(footprint.crs);
  if (request.stretch == true) {
    stretch("stretched over the area");
    return;
  }
  if (area_on_earth_ && !crs.empty()) {
    project(crs, mission.area());
    return;
  }
  if (area_on_earth_ && !request.shapes.crs && try_as_degrees(footprint, mission.area())) return;

  const bool geographic = is_geographic(crs);
  const Spot size = crs.empty() ? Spot(extent_.sizes()) : size_on_the_ground(extent_, crs);
  const bool fits =
      is_about_the_size(size, area_) || (!geographic && is_about_the_size(extent_.sizes(), area_));
  const bool shifted = (extent_.min() - area_.min()).lpNorm<Eigen::Infinity>() >
                       std::max(footprint.cell, kSizeTolerance * area_.sizes().maxCoeff());
  if (!request.stretch && area_.min().isZero(0) && fits && (geographic || shifted)) {
    stretch("laid over the area, which has its size; its own coordinates are not used");
  } else if (geographic || (!crs.empty() && !extent_.intersects(area_))) {
    throw BadInput(fmt::format(
        "it is in {} and covers {:.7g} x {:.7g} m, but the area has no place on the Earth and is "
        "{:.7g} x {:.7g} m; give the area as a file on the Earth or with an origin, or set "
        "`stretch: true` to lay this file over it",
        crs_name(crs), size.x(), size.y(), area_.sizes().x(), area_.sizes().y()));
  }
}

void Placement::stretch(std::string note) {
  stretched_ = true;
  note_ = std::move(note);
}

void Placement::project(const std::string& crs, const v1::Area& area) {
  projection_.emplace(crs, area);
  in_degrees_ = is_geographic(crs);
  note_ = "projected from " + crs_name(crs);
}

// Numbers with no coordinate system are degrees if as such they fall on the area, unless they do
// so as metres too and are then nearer its size.
bool Placement::try_as_degrees(const Footprint& footprint, const v1::Area& area) {
  const double size_as_metres = extent_.diagonal().norm() / area_.diagonal().norm();
  if (extent_.intersects(area_) && size_as_metres > 1 / std::sqrt(kMetresPerDegree)) return false;

  Placement guess = *this;
  guess.project(kLonLat, area);
  const Eigen::AlignedBox2d lon_lat = guess.area_in_file();
  const Eigen::AlignedBox2d valid(Spot(-361, -91), Spot(361, 91));
  const auto lands = [&](const Eigen::AlignedBox2d& extent) {
    return valid.contains(extent) && std::ranges::any_of(std::array{-360, 0, 360}, [&](int turn) {
             return extent.translated(Spot(turn, 0)).intersects(lon_lat);
           });
  };
  const bool as_written = lands(extent_);
  guess.latitude_first_ =
      footprint.either_order && lands({extent_.min().reverse(), extent_.max().reverse()});
  if (!as_written && !guess.latitude_first_) return false;
  if (as_written && guess.latitude_first_) {
    throw BadInput(
        "its numbers are degrees that fall on the area in either order; set `columns: {lat: 1, "
        "lon: 2}` or the reverse");
  }
  guess.note_ =
      guess.latitude_first_ ? "taken as latitude and longitude" : "taken as longitude and latitude";
  *this = std::move(guess);
  return true;
}

void Placement::to_mission(std::span<Spot> spots) const {
  for (Spot& spot : spots) {
    if (latitude_first_) spot.reverseInPlace();
    if (!stretched_) continue;
    const Eigen::Array2d sides = extent_.sizes();
    const Eigen::Array2d share = (sides > 0).select((spot - extent_.min()).array() / sides, 0.5);
    spot = area_.min().array() + share * area_.sizes().array();
  }
  if (projection_) projection_->to_local(spots);
}

void Placement::to_file(std::span<Spot> spots) const {
  Spot middle = area_.center();
  if (projection_) {
    projection_->from_local(spots);
    projection_->from_local({&middle, 1});
  }
  for (Spot& spot : spots) {
    if (in_degrees_) spot.x() = middle.x() + std::remainder(spot.x() - middle.x(), 360);
    if (latitude_first_) spot.reverseInPlace();
    if (!stretched_) continue;
    spot = extent_.min() +
           (spot - area_.min()).cwiseQuotient(area_.sizes()).cwiseProduct(extent_.sizes());
  }
}

Eigen::AlignedBox2d Placement::area_in_file() const {
  std::vector<Spot> spots;
  for (const double x : {0.0, 0.5, 1.0}) {
    for (const double y : {0.0, 0.5, 1.0}) {
      spots.emplace_back(area_.min() + Spot(x, y).cwiseProduct(area_.sizes()));
    }
  }
  to_file(spots);
  Eigen::AlignedBox2d bounds;
  for (const Spot& spot : spots) {
    if (spot.allFinite()) bounds.extend(spot);
  }
  return bounds;
}

void Placement::refuse_as_apart() const {
  const Eigen::AlignedBox2d area = area_in_file();
  throw BadInput(fmt::format(
      "no mass inside the area: the file covers {} and the area {}; set {}`stretch: true` to lay "
      "it over the area",
      extent_text(extent_), area.isEmpty() ? "has no place in its coordinates" : extent_text(area),
      area_on_earth_ ? "`crs` to the file's coordinate system, check the order of its axes, or set "
                     : ""));
}

std::string span_text(const Box& box) {
  std::vector<std::string> spans;
  spans.reserve(box.dimensions);
  for (int axis = 0; axis < box.dimensions; ++axis) {
    spans.push_back(fmt::format("[{:.8g}, {:.8g}]", box.lower[axis], box.upper[axis]));
  }
  return fmt::format("{}", fmt::join(spans, " x "));
}

}  // namespace ergoswarm
