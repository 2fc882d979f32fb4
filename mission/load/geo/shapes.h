#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/mission/load/yaml/setting.h"
#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// What a vector file holds, in x and y.
struct Shapes {
  struct Polygon {
    /// The outer edge and then the holes. They may run either way, and may cross.
    std::vector<Ring> rings;
    std::optional<double> value;
  };

  struct Marker {
    Spot spot;
    std::optional<double> value;
  };

  /// As in projection.h: empty if the numbers are plain metres.
  std::string crs;
  std::vector<Polygon> polygons;
  /// Those of a GPX file include the points of its routes and tracks.
  std::vector<Marker> points;
  std::vector<std::vector<Spot>> lines;
  /// The zones that a fence forbids.
  std::vector<Polygon> exclusions;
  /// Whether the polygons are a fence to stay inside, and `where` did not ask for them.
  bool is_fence = false;

  /// For people, such as "GeoJSON".
  std::string format;
  /// How many features `where` left out.
  size_t filtered_out = 0;
  /// For people: what else was skipped or assumed.
  std::vector<std::string> notes;
};

struct ShapeOptions {
  struct Condition {
    /// In any case. Every feature also has `id`, `name` and `layer`, where its format does.
    std::string property;
    /// Any one of them will do.
    std::vector<std::string> values;
  };

  /// A feature must meet them all.
  std::vector<Condition> where;
  /// Replaces the file's own. It is what parse_crs() gives.
  std::optional<std::string> crs;
  /// Whether the file has each point's two numbers in the wrong order for its format.
  bool swap_axes = false;
  /// The property to take as each feature's value. One that lacks it or has null gets no value.
  std::string value;
};

/// From the keys of these names, which need not be given.
[[nodiscard]] ShapeOptions read_shape_options(const Setting& where, const Setting& crs,
                                              const Setting& swap_axes);

/// Whether its extension is one that read_shapes() knows, in any case.
[[nodiscard]] bool is_vector_file(const std::filesystem::path& file);

/// Reads GeoJSON, KML, KMZ, GPX, a Shapefile (zipped or not), a GeoPackage, a plan or a fence,
/// telling them by their contents. Throws BadInput with the cause and the key that settles it.
[[nodiscard]] Shapes read_shapes(const std::filesystem::path& file,
                                 const ShapeOptions& options = {});

/// In the area's metres, with `crs` empty. Polygons on the far half of the Earth are left out.
/// Throws BadInput if the shapes are on the Earth and the area is not.
[[nodiscard]] Shapes in_frame(Shapes shapes, const v1::Area& area);

/// Calls `visit` with each run of points, as a std::span<Spot>.
template <typename Visit>
void for_each_run(Shapes& shapes, const Visit& visit) {
  for (auto* polygons : {&shapes.polygons, &shapes.exclusions}) {
    for (Shapes::Polygon& polygon : *polygons) {
      for (Ring& ring : polygon.rings) visit(std::span<Spot>(ring));
    }
  }
  for (std::vector<Spot>& line : shapes.lines) visit(std::span<Spot>(line));
  for (Shapes::Marker& point : shapes.points) visit(std::span<Spot>(&point.spot, 1));
}

}  // namespace ergoswarm
