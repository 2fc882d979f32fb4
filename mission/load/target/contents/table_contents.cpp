#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/target/contents/columns.h"
#include "ergoswarm/mission/load/target/contents/table_grid.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/table/table_rows.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

bool is_number_or_gap(const std::string& field) {
  return number_in_field(field) || is_missing_value(field);
}

bool is_numeric_field(const std::string& field) {
  return !field.empty() && is_number_or_gap(field);
}

std::vector<std::string> fields_of_line(std::string_view line, char delimiter) {
  CsvRows row(line, delimiter);
  return row.next() ? row.fields() : std::vector<std::string>{};
}

// The first line that names the coordinates.
std::optional<TableHeader> find_named_header(std::string_view text, const FileRequest& request,
                                             const v1::Area& area) {
  for (size_t number = 1; number <= kMostTitleLines && !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    for (const char delimiter : kTableDelimiters) {
      TableHeader header{number, delimiter, column_names(line, delimiter), text};
      const std::optional<PointColumns> columns = find_columns(header.names, request, area);
      if (!columns) continue;
      if (delimiter != ' ') return header;
      // A title can have these words in it too.
      CsvRows below(text, delimiter);
      if (below.next() && below.fields().size() == header.names.size() &&
          std::ranges::any_of(below.fields(), is_numeric_field)) {
        return header;
      }
    }
  }
  return std::nullopt;
}

bool is_row_of_numbers(const std::vector<std::string>& fields, const FileRequest& request) {
  if (fields.empty() || starts_a_comment(fields[0])) return false;
  const auto numbers = std::ranges::count_if(fields, is_numeric_field);
  const auto words = std::ssize(fields) - numbers - std::ranges::count(fields, "");
  return numbers > words || (!request.columns.empty() && numbers >= 2);
}

// The one that splits the most of the first lines into numbers.
char likeliest_delimiter(std::string_view text, const FileRequest& request) {
  std::array<size_t, kTableDelimiters.size()> votes{};
  for (size_t number = 0; number < 2 * kMostTitleLines && !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    for (size_t i = 0; i < votes.size(); ++i) {
      const std::vector<std::string> fields = fields_of_line(line, kTableDelimiters[i]);
      if (fields.size() < 2 || !is_row_of_numbers(fields, request)) continue;
      votes[i] += std::ranges::all_of(fields, is_number_or_gap) ? 2 : 1;
    }
  }
  return kTableDelimiters[std::ranges::max_element(votes) - votes.begin()];
}

// From the first row of numbers. It has names if the line above has one for every column.
TableHeader find_numbers(std::string_view text, const FileRequest& request) {
  TableHeader header{.delimiter = likeliest_delimiter(text, request), .body = text};
  std::string_view above;
  for (size_t number = 1; number <= kMostTitleLines && !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    const std::vector<std::string> fields = fields_of_line(line, header.delimiter);
    if (fields.empty()) continue;
    if (!is_row_of_numbers(fields, request)) {
      above = line;
      header.line = number;
      header.body = text;
      continue;
    }
    std::vector<std::string> names = column_names(above, header.delimiter);
    if (!above.starts_with('#') && names.size() == fields.size() &&
        std::ssize(names) - std::ranges::count(names, "") > 1) {
      header.names = std::move(names);
    }
    return header;
  }
  throw BadInput(
      "it has no header with x and y or lat and lon, and no rows of plain numbers; set `columns`, "
      "as in {x: east, y: north}, or give a raster, a picture, a .npy array or a vector file");
}

BareNumbers measure_numbers(const std::filesystem::path& file, const TableHeader& header) {
  size_t count = 0;
  size_t first = CsvRows::kMostFields;
  size_t end = 0;
  for (TableRows rows(file, header); rows.next(); ++count) {
    const std::vector<std::string>& fields = rows.fields();
    for (size_t column = 0; column < std::min(first, fields.size()); ++column) {
      if (is_numeric_field(fields[column])) first = column;
    }
    for (size_t column = end; column < fields.size(); ++column) {
      if (!fields[column].empty()) end = column + 1;
    }
  }
  return {count, first, end - first, true};
}

PointSet table_points(const FileRequest& request, const TableHeader& header,
                      const PointColumns& columns) {
  request.allow_only({"columns", "crs"}, "points");
  PointSet set = columns.empty_set("a table", header.names);
  TableRows rows(request.file, header);
  for (const size_t column : columns.axes) {
    if (column < header.names.size()) (void)rows.only_column(header.names[column]);
  }
  size_t incomplete = 0;
  while (rows.next()) {
    Point point = Point::Zero();
    for (int axis = 0; axis < set.axes; ++axis)
      point[axis] = rows.number_or_nan(columns.axes[axis]);
    const double weight = columns.weight ? rows.number_or_nan(*columns.weight) : 1;
    if (columns.in_degrees && (std::abs(point.x()) > 360 || std::abs(point.y()) > 90)) {
      rows.fail(
          fmt::format("latitude {} and longitude {} are no place on the Earth; check `columns`",
                      point.y(), point.x()));
    }
    if (point.hasNaN() || std::isnan(weight)) {
      ++incomplete;
      continue;
    }
    if (set.points.size() == kMaxFilePoints) refuse_too_many_points();
    set.points.push_back(point);
    set.weights.push_back(weight);
  }
  if (incomplete > 0) set.kind += fmt::format(", {} incomplete rows left out", incomplete);
  return set;
}

// As R and pandas name a matrix's columns: V1, V2, ...
bool has_numbered_names(const TableHeader& header) {
  return std::ranges::all_of(header.names, [](const std::string& name) {
    return name.empty() || (name[0] >= 'a' && name.back() >= '0' && name.back() <= '9');
  });
}

}  // namespace

FileContents read_table_contents(const FileRequest& request, const v1::Area& area) {
  const std::string text = to_utf8(read_whole_file(request.file, kMaxHeldBytes, "a table"));
  constexpr std::array<std::string_view, 3> kMeshes = {".ply", ".obj", ".stl"};
  if (text.find('\0') != std::string::npos ||
      std::ranges::count(kMeshes, case_folded(request.file.extension().string())) > 0) {
    throw BadInput(
        "it is in no format that is read here; expected GeoTIFF, ESRI ASCII grid, PNG, JPEG, .npy, "
        "CSV or a vector file such as GeoJSON");
  }
  const bool by_numbers = find_columns({}, request, area).has_value();
  if (request.as != FileRequest::As::kGrid && !by_numbers) {
    if (const auto header = find_named_header(text, request, area)) {
      return table_points(request, *header, find_columns(header->names, request, area).value());
    }
  }
  const TableHeader header = find_numbers(text, request);
  if (!by_numbers && request.as != FileRequest::As::kGrid && !has_numbered_names(header)) {
    std::vector<std::string> names;
    std::ranges::transform(header.names, std::back_inserter(names), shown);
    fail_on_line(request.file, header.line,
                 fmt::format("the header has {:.200}; expected x and y, or lat and lon. Set "
                             "`columns` to name them, as in {{x: {}, y: {}}}, or `as: grid`",
                             fmt::format("{}", fmt::join(names, ", ")), names[0], names[1]));
  }
  const BareNumbers numbers = measure_numbers(request.file, header);
  if (const auto columns = columns_if_points(numbers, request, area)) {
    return table_points(request, header, *columns);
  }
  request.allow_only({"origin", "invert", "crs"}, "a grid");
  return read_table_grid(request.file, header, numbers);
}

}  // namespace ergoswarm
