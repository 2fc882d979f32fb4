#include "ergoswarm/mission/load/target/file_request.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "ergoswarm/mission/model/table/csv_rows.h"

namespace ergoswarm {
namespace {

bool names_the_north(const Setting& origin) {
  constexpr std::array<std::string_view, 6> kWords = {"north", "upper", "top",
                                                      "south", "lower", "bottom"};
  return origin.index_in(kWords, "north or south, for where the first row lies") < 3;
}

BandChoice read_band_choice(const Setting& band) {
  if (!band.given()) return {};
  if (band.is("brightness")) return {.brightness = true};
  if (!band.is_number()) band.refuse("a band's number from 1, or brightness");
  return {.band = static_cast<int>(band.whole_number(1, 65'535))};
}

void read_column_roles(const Setting& columns, FileRequest& request) {
  for (const char* role : {"x", "y", "z", "lat", "lon", "weight"}) {
    const Setting column = columns.key(role);
    if (!column.given()) continue;
    request.columns[role] =
        column.is_number()
            ? FileRequest::Column{.index = column.whole_number(1, CsvRows::kMostFields) - 1}
            : FileRequest::Column{.name = column.name()};
  }
  columns.refuse_other_keys();
  const auto has = [&](const char* role) { return request.columns.contains(role); };
  if ((has("x") || has("y")) && (has("lat") || has("lon"))) {
    columns.refuse("either x and y, or lat and lon");
  }
}

}  // namespace

void FileRequest::allow_only(std::initializer_list<std::string_view> allowed,
                             std::string_view what) const {
  for (const std::string_view key : keys) {
    if (std::ranges::count(allowed, key) > 0) continue;
    throw BadInput(
        fmt::format("it is read as {}, to which `{}` does not apply; remove that key", what, key));
  }
}

FileRequest read_file_request(const Setting& layer) {
  FileRequest request{.file = layer.key("file").file()};
  const auto special = [&](std::string_view name) {
    Setting setting = layer.key(name);
    if (setting.given()) request.keys.push_back(name);
    return setting;
  };
  if (const Setting as = layer.key("as"); as.given()) {
    constexpr std::array<std::string_view, 3> kKinds = {"grid", "points", "polygons"};
    request.as = static_cast<FileRequest::As>(as.index_in(kKinds, "grid, points or polygons"));
  }
  request.bands = read_band_choice(special("band"));
  if (const Setting origin = special("origin"); origin.given()) {
    request.first_row_north = names_the_north(origin);
  }
  if (const Setting invert = special("invert"); invert.given()) request.invert = invert.flag();
  if (const Setting columns = special("columns"); columns.given()) {
    read_column_roles(columns, request);
  }

  const Setting where = special("where");
  const Setting swap_axes = special("swap_axes");
  request.shapes = read_shape_options(where, special("crs"), swap_axes);
  if (const Setting property = special("property"); property.given()) {
    request.shapes.value = property.name();
  }
  if (const Setting per = special("per"); per.given()) {
    constexpr std::array<std::string_view, 2> kShares = {"area", "polygon"};
    request.per_polygon = per.index_in(kShares, "area or polygon") == 1;
  }

  if (const Setting stretch = layer.key("stretch"); stretch.given()) {
    request.stretch = stretch.flag();
  }
  if (const Setting smooth = layer.key("smooth"); smooth.given()) {
    request.smooth_m = smooth.number(kLength.at_least(0));
  }
  return request;
}

}  // namespace ergoswarm
