#include "ergoswarm/mission/load/geo/area/zone_file.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

// People often draw an outline with the tool for paths, or walk it.
void take_lines_as_outlines(bool close_all, Shapes& shapes) {
  if (!close_all && !shapes.polygons.empty()) return;
  std::vector<std::vector<Spot>> left;
  for (std::vector<Spot>& line : shapes.lines) {
    const bool closed = line.front() == line.back();
    if (line.size() < (closed ? 4 : 3) || !(closed || close_all)) {
      left.push_back(std::move(line));
      continue;
    }
    if (closed) line.pop_back();
    shapes.polygons.push_back({{std::move(line)}});
  }
  if (const size_t taken = shapes.lines.size() - left.size(); taken > 0) {
    shapes.notes.push_back(fmt::format("took {} for polygons", counted(taken, "line")));
  }
  shapes.lines = std::move(left);
}

// "2 lines and 1 point"
std::string lines_and_points(const Shapes& shapes) {
  std::vector<std::string> parts;
  if (!shapes.lines.empty()) parts.push_back(counted(shapes.lines.size(), "line"));
  if (!shapes.points.empty()) parts.push_back(counted(shapes.points.size(), "point"));
  return fmt::format("{}", fmt::join(parts, " and "));
}

void keep_only_zones(Shapes& shapes) {
  std::erase_if(shapes.polygons, [](const auto& polygon) { return polygon.rings[0].empty(); });
  const std::string others = lines_and_points(shapes);
  if (shapes.polygons.empty() && shapes.exclusions.empty()) {
    const bool could_close =
        std::ranges::any_of(shapes.lines, [](const auto& line) { return line.size() > 2; });
    throw BadInput(
        fmt::format("{} no area{}{}; expected a polygon{}",
                    shapes.filtered_out > 0 ? "what where picks has" : "it has",
                    others.empty() ? "" : ", only " + others,
                    shapes.notes.empty() ? "" : fmt::format(" ({})", fmt::join(shapes.notes, "; ")),
                    could_close ? ", or close_lines: true to join each line's ends" : ""));
  }
  if (!others.empty()) shapes.notes.push_back("skipped " + others);
  if (shapes.filtered_out > 0) {
    shapes.notes.push_back("where left out " + counted(shapes.filtered_out, "feature"));
  }
  shapes.lines.clear();
  shapes.points.clear();

  size_t corners = 0;
  for_each_run(shapes, [&](std::span<Spot> ring) { corners += ring.size(); });
  if (corners > kMaxAreaCorners) {
    throw BadInput(fmt::format("it has {} corners; expected at most {}, so simplify or crop it",
                               corners, kMaxAreaCorners));
  }
}

}  // namespace

ZoneKeys::ZoneKeys(const Setting& map)
    : file(map.key("file")),
      where(map.key("where")),
      crs(map.key("crs")),
      swap_axes(map.key("swap_axes")),
      close_lines(map.key("close_lines")) {}

void ZoneKeys::refuse_stray_options() const {
  for (const Setting& option : {where, crs, swap_axes, close_lines}) {
    if (option.given() && !file.written()) option.fail("there is no file for it to apply to");
  }
}

std::vector<std::string> ZoneFile::account() const {
  std::string taken = counted(shapes.polygons.size(), "polygon");
  if (!shapes.exclusions.empty()) taken += " and " + counted(shapes.exclusions.size(), "exclusion");
  std::vector<std::string> lines = {
      fmt::format("{}: {}, {}, in {}", name, shapes.format, taken, crs_name(shapes.crs))};
  for (const std::string& note : shapes.notes) lines.push_back("  " + note);
  return lines;
}

ZoneFile read_zone_file(const ZoneKeys& keys, MapCells cells) {
  const std::filesystem::path path = keys.file.file();
  const ShapeOptions options = read_shape_options(keys.where, keys.crs, keys.swap_axes);
  const bool close_all = keys.close_lines.given() && keys.close_lines.flag();
  ZoneFile zone{.name = shown(path.filename().string())};
  keys.file.blame(
      [&] {
        const bool has_cells = !is_vector_file(path) && is_raster_area(path);
        zone.shapes =
            has_cells ? read_raster_area(path, options, cells) : read_shapes(path, options);
        take_lines_as_outlines(close_all, zone.shapes);
        keep_only_zones(zone.shapes);
      },
      zone.name);
  return zone;
}

}  // namespace ergoswarm
