#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <cpl_string.h>
#include <fmt/format.h>
#include <ogr_spatialref.h>

#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/raster/formats.h"
#include "ergoswarm/mission/model/table/table_rows.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

constexpr auto kAsciiGridKeys =
    std::to_array<std::string_view>({"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter",
                                     "yllcenter", "cellsize", "dx", "dy", "nodata_value"});

class AsciiGridHeader {
 public:
  // Leaves `rows` on the first row of values.
  AsciiGridHeader(std::filesystem::path file, TableRows& rows) : file_(std::move(file)) {
    while (rows.next()) {
      const std::string key = case_folded(rows.field(0));
      if (std::ranges::count(kAsciiGridKeys, key) > 0) {
        if (rows.fields().size() != 2) rows.fail(fmt::format("expected one number after {}", key));
        if (!values_.emplace(key, rows.number_or_nan(1)).second) {
          rows.fail(fmt::format("{} is given twice; expected it once", key));
        }
      } else if (!values_.empty()) {
        return;
      }
    }
    fail_in_file(file_,
                 "it has no grid; expected ncols, nrows, xllcorner, yllcorner and cellsize, "
                 "and then the values");
  }

  [[nodiscard]] bool has(const std::string& key) const { return values_.contains(key); }

  [[nodiscard]] double get(const std::string& key) const {
    if (has(key) && !std::isnan(values_.at(key))) return values_.at(key);
    fail_in_file(file_, fmt::format("its header has no {}; expected ncols, nrows, xllcorner, "
                                    "yllcorner and cellsize",
                                    key));
  }

  // `axis` is "x" or "y".
  [[nodiscard]] double cell_size(const std::string& axis) const {
    const double size = get(has("d" + axis) ? "d" + axis : "cellsize");
    if (size <= 0) fail_in_file(file_, fmt::format("cellsize is {}; expected more than 0", size));
    return size;
  }

  [[nodiscard]] double lower_edge(const std::string& axis) const {
    return has(axis + "llcenter") ? get(axis + "llcenter") - cell_size(axis) / 2
                                  : get(axis + "llcorner");
  }

  // Programs write the header's value with other digits than the cells'.
  [[nodiscard]] bool is_no_data(double value) const {
    return has(kNoData) && std::abs(value - values_.at(kNoData)) <= 1e-7 * std::abs(value);
  }

 private:
  inline static const std::string kNoData = "nodata_value";
  std::filesystem::path file_;
  std::map<std::string, double> values_;
};

std::string crs_beside(std::filesystem::path file) {
  for (const char* extension : {".prj", ".PRJ"}) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file.replace_extension(extension), ignored)) continue;
    constexpr size_t kMostPrjBytes = 1'000'000;
    const std::string text = to_utf8(read_whole_file(file, kMostPrjBytes, "a coordinate system"));
    confine_gdal();
    CPLStringList lines(CSLTokenizeString2(text.c_str(), "\r\n", 0));
    OGRSpatialReference system;
    if (!lines.empty() && system.importFromESRI(lines.List()) != OGRERR_NONE) {
      fail_in_file(file, "it is no coordinate system; mend it, or remove it and set `crs`");
    }
    return crs_text(&system);
  }
  return "";
}

}  // namespace

Raster read_ascii_grid(const std::filesystem::path& file) {
  const std::string text = to_utf8(read_whole_file(file, kMaxHeldBytes, "an ESRI ASCII grid"));
  TableRows rows(file, {.delimiter = ' ', .body = text});
  const AsciiGridHeader header(file, rows);
  const std::array<int, 3> cells =
      checked_cells(file, {header.get("ncols"), header.get("nrows"), 1}, kMaxHeldCells);
  const size_t expected = static_cast<size_t>(cells[0]) * cells[1];

  // The format lets a row run over several lines.
  std::vector<double> values;
  do {
    for (size_t column = 0; column < rows.fields().size(); ++column) {
      const double value = rows.number_or_nan(column);
      if (values.size() == expected) {
        rows.fail(fmt::format("there are more values than ncols x nrows, which is {}", expected));
      }
      values.push_back(header.is_no_data(value) ? NAN : value);
    }
  } while (rows.next());
  if (values.size() < expected) {
    fail_in_file(file, fmt::format("it ends after {} values; expected ncols x nrows, which is {}",
                                   values.size(), expected));
  }

  Raster raster = raster_of_values("ESRI ASCII grid", cells, std::move(values));
  raster.first_row_north = true;
  const double height = header.cell_size("y");
  raster.to_world =
      Eigen::Translation2d(header.lower_edge("x"), header.lower_edge("y") + cells[1] * height) *
      Eigen::Scaling(header.cell_size("x"), -height);
  raster.crs = crs_beside(file);
  return raster;
}

}  // namespace ergoswarm
