#pragma once

#include <string>
#include <variant>
#include <vector>

#include "ergoswarm/mission/load/raster/raster.h"
#include "ergoswarm/mission/load/target/file_request.h"
#include "ergoswarm/mission/load/target/mass_grid.h"
#include "ergoswarm/proto/mission.pb.h"

// What a target's file holds, and how each kind comes to be mass over the area's box. Everything
// here throws BadInput with the cause, and the key that settles it.
namespace ergoswarm {

struct PointSet {
  /// For people, as in "a table (columns lon, lat)".
  std::string kind;
  /// In the file's coordinates, with the longitude as x.
  std::vector<Point> points;
  std::vector<double> weights;
  /// With two in a volume, the points stand at every height.
  int axes = 2;
  /// As in projection.h. Empty if the file does not say.
  std::string crs;
  /// Whether nothing says which of x and y comes first.
  bool either_order = false;
};

/// The shapes stand for their polygons.
using FileContents = std::variant<Raster, PointSet, Shapes>;

[[nodiscard]] FileContents read_table_contents(const FileRequest& request, const v1::Area& area);
[[nodiscard]] FileContents read_array_contents(const FileRequest& request, const v1::Area& area);

struct PlacedMass {
  MassGrid grid;
  /// For people: what was understood, in phrases.
  std::vector<std::string> notes;
};

[[nodiscard]] PlacedMass place_raster(Raster raster, const FileRequest& request,
                                      const v1::Mission& mission);

/// Smooths them too.
[[nodiscard]] PlacedMass place_points(PointSet set, const FileRequest& request,
                                      const v1::Mission& mission);

[[nodiscard]] PlacedMass place_polygons(Shapes shapes, const FileRequest& request,
                                        const v1::Mission& mission);

}  // namespace ergoswarm
