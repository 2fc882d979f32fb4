#include "ergoswarm/mission/load/target/contents/columns.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/table/table_header.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

constexpr auto kWeightColumns = std::to_array<std::string_view>(
    {"weight", "w", "value", "probability", "prob", "density", "importance", "priority"});

std::optional<size_t> column_for(std::string_view role, const std::vector<std::string>& names,
                                 const FileRequest& request) {
  std::string name(role);
  if (const auto asked = request.columns.find(role); asked != request.columns.end()) {
    if (asked->second.name.empty()) return asked->second.index;
    name = asked->second.name;
  }
  auto found = std::ranges::find(names, case_folded(name));
  if (found == names.end()) found = std::ranges::find(names, usual_column_name(name));
  return found == names.end() ? std::nullopt : std::optional<size_t>(found - names.begin());
}

bool names_a_position(const FileRequest& request) {
  return request.columns.contains("x") || request.columns.contains("lon");
}

bool is_xyz_file(const FileRequest& request) {
  return case_folded(request.file.extension().string()) == ".xyz";
}

bool look_like_points(const BareNumbers& numbers, const FileRequest& request, size_t dimensions) {
  if (request.as) return request.as == FileRequest::As::kPoints;
  if (!request.columns.empty() || is_xyz_file(request)) return true;
  if (request.first_row_north || request.invert) return false;

  // Points come as a tall list of few columns. A short one could be a small grid.
  const auto [rows, first_column, columns, is_text] = numbers;
  const bool as_wide_as_a_point = columns >= 2 && columns <= dimensions + 1;
  if (as_wide_as_a_point && rows > (is_text ? 4 : 4 * columns)) return true;
  const bool doubtful = (is_text && as_wide_as_a_point && (columns == 2 || rows > columns)) ||
                        (is_text && columns == 1 && rows > 1) ||
                        (columns >= 2 && columns <= 8 && rows > 10 * columns);
  if (!doubtful) return false;
  throw BadInput(fmt::format(
      "its {} rows of {} numbers could be a grid or points; set `as: grid` or `as: points`", rows,
      columns));
}

}  // namespace

void refuse_too_many_points() {
  throw BadInput(
      fmt::format("it has over {} points; thin them, or make a raster of them", kMaxFilePoints));
}

PointSet PointColumns::empty_set(std::string_view what,
                                 const std::vector<std::string>& names) const {
  const auto label = [&](size_t column) {
    return column < names.size() ? shown(names[column]) : fmt::to_string(column + 1);
  };
  std::vector<std::string> labels;
  std::ranges::transform(axes, std::back_inserter(labels), label);
  return {.kind = fmt::format("{} (columns {}; {})", what, fmt::join(labels, ", "),
                              weight ? "weights in column " + label(*weight) : "equal weights"),
          .axes = static_cast<int>(axes.size()),
          .crs = in_degrees ? kLonLat : "",
          .either_order = assumed};
}

std::optional<PointColumns> find_columns(const std::vector<std::string>& names,
                                         const FileRequest& request, const v1::Area& area) {
  const auto column = [&](std::string_view role) { return column_for(role, names, request); };
  const auto asked = [&](std::string_view role) { return request.columns.contains(role); };
  for (const auto& entry : request.columns) {
    if (!column(entry.first)) return std::nullopt;
  }
  const int dimensions = area.upper_size();
  const bool has_metres = column("x") && (dimensions == 1 || column("y"));
  const bool has_degrees = column("lat") && column("lon") && dimensions > 1;
  const bool prefers_degrees =
      asked("lat") || asked("lon") ||
      (area.has_earth() && !asked("x") && !asked("y") && !request.shapes.crs);

  PointColumns found{.in_degrees = has_degrees && (prefers_degrees || !has_metres)};
  if (!found.in_degrees && !has_metres) return std::nullopt;
  found.axes = {column(found.in_degrees ? "lon" : "x").value()};
  if (dimensions > 1) found.axes.push_back(column(found.in_degrees ? "lat" : "y").value());

  // Once the user names the position's columns, no others are taken unasked.
  const bool only_asked = names_a_position(request);
  if (const auto z = column("z"); z && dimensions == 3 && (asked("z") || !only_asked)) {
    found.axes.push_back(*z);
  }
  for (const std::string_view name : kWeightColumns) {
    if (!found.weight && (asked(name) || !only_asked)) found.weight = column(name);
  }
  return found;
}

std::optional<PointColumns> columns_if_points(const BareNumbers& numbers,
                                              const FileRequest& request, const v1::Area& area) {
  const size_t dimensions = area.upper_size();
  if (!look_like_points(numbers, request, dimensions)) return std::nullopt;
  for (const auto& [role, column] : request.columns) {
    if (!column.name.empty()) {
      throw BadInput(fmt::format(
          "no header names the coordinates and the column {}; check `columns`, which also takes "
          "numbers from 1",
          quoted_excerpt(column.name)));
    }
    if (column.index >= numbers.first_column + numbers.columns) {
      throw BadInput(fmt::format("it has no column {}; expected columns.{} of at most {}",
                                 column.index + 1, role, numbers.first_column + numbers.columns));
    }
  }
  if (auto asked = find_columns({}, request, area)) return asked;
  if (request.columns.size() > request.columns.count("weight")) {
    throw BadInput("`columns` has only part of a position; expected x and y, or lat and lon");
  }

  PointColumns assumed{.weight = column_for("weight", {}, request), .assumed = true};
  const size_t end = numbers.first_column + numbers.columns;
  for (size_t column = numbers.first_column; column < end; ++column) {
    if (column != assumed.weight) assumed.axes.push_back(column);
  }
  if (assumed.axes.size() < std::min<size_t>(dimensions, 2)) {
    throw BadInput("it has too few columns for points; expected one for each axis of the area");
  }
  if (assumed.axes.size() > dimensions && !assumed.weight && !is_xyz_file(request)) {
    const std::string_view axes =
        std::string_view("x: 1, y: 2, z: 3").substr(0, 6 * dimensions - 2);
    throw BadInput(
        fmt::format("it has {} columns and no header; set `columns: {{{}, weight: {}}}`, leaving "
                    "out the weight "
                    "if there is none, or `as: grid`",
                    numbers.columns, axes, dimensions + 1));
  }
  assumed.axes.resize(std::min(assumed.axes.size(), dimensions));
  return assumed;
}

}  // namespace ergoswarm
