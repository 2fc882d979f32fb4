#pragma once

#include <optional>
#include <span>
#include <string>

#include <Eigen/Geometry>

#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/target/file_request.h"
#include "ergoswarm/planner/box.h"

namespace ergoswarm {

/// Where a file says that its contents are.
struct Footprint {
  Eigen::AlignedBox2d extent;
  /// As in projection.h. Empty if the file does not say.
  std::string crs;
  /// The side of a raster's cells, in the same coordinates.
  double cell = 0;
  /// Whether nothing says which number comes first, should they prove to be degrees.
  bool either_order = false;
};

/// How a file's x and y come to the mission's, by the rules in docs/targets.md.
class Placement {
 public:
  /// Throws BadInput if there is no natural way.
  Placement(const Footprint& footprint, const FileRequest& request, const v1::Mission& mission);

  /// A point with no image becomes NaN.
  void to_mission(std::span<Spot> spots) const;

  /// Longitudes run on past ±180, so that those of the area are never 360 apart.
  void to_file(std::span<Spot> spots) const;

  /// Whether the file's extent is laid over the area's box.
  [[nodiscard]] bool stretched() const { return stretched_; }
  [[nodiscard]] bool projected() const { return projection_.has_value(); }
  [[nodiscard]] bool in_degrees() const { return in_degrees_; }

  /// For people, such as "placed by its coordinates".
  [[nodiscard]] const std::string& note() const { return note_; }

  /// Throws BadInput, with where the file and the area lie and the keys that would join them.
  [[noreturn]] void refuse_as_apart() const;

 private:
  void stretch(std::string note);
  void project(const std::string& crs, const v1::Area& area);
  bool try_as_degrees(const Footprint& footprint, const v1::Area& area);
  [[nodiscard]] Eigen::AlignedBox2d area_in_file() const;

  Eigen::AlignedBox2d extent_;
  Eigen::AlignedBox2d area_;
  bool area_on_earth_;
  bool stretched_ = false;
  std::optional<Projection> projection_;
  bool in_degrees_ = false;
  bool latitude_first_ = false;
  std::string note_ = "placed by its coordinates";
};

/// "[0, 200] x [-5, 95]"
[[nodiscard]] std::string span_text(const Box& box);

}  // namespace ergoswarm
