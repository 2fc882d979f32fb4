#include "ergoswarm/mission/model/table/table_header.h"

#include <algorithm>
#include <array>
#include <utility>

#include "ergoswarm/mission/model/table/csv_rows.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

struct ColumnSpellings {
  std::string_view usual;
  std::vector<std::string_view> names;
  // Only those that the numbers are taken to be in, so that "x (km)" is not read as metres.
  std::vector<std::string_view> units;
};

const std::vector<ColumnSpellings>& column_spellings() {
  static const std::vector<std::string_view> metres = {"", "m", "metres", "meters"};
  static const std::vector<std::string_view> degrees = {"", "deg", "degrees", "dd", "°", "wgs84"};
  static const std::vector<ColumnSpellings> spellings = {
      {"t", {"t", "time"}, {"", "s", "sec", "seconds"}},
      {"x", {"x", "easting"}, metres},
      {"y", {"y", "northing"}, metres},
      {"z", {"z"}, metres},
      {"lat", {"lat", "latitude", "decimallatitude"}, degrees},
      {"lon", {"lon", "long", "lng", "longitude", "decimallongitude"}, degrees},
  };
  return spellings;
}

}  // namespace

std::optional<size_t> TableHeader::column(std::string_view name) const {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) return std::nullopt;
  return found - names.begin();
}

std::string usual_column_name(std::string_view name) {
  std::string bare = case_folded(name);
  std::erase_if(bare, [](char letter) {
    return std::string_view(" _-/()[]").find(letter) != std::string_view::npos;
  });
  for (const ColumnSpellings& column : column_spellings()) {
    for (const std::string_view start : column.names) {
      if (bare.starts_with(start) &&
          std::ranges::count(column.units, std::string_view(bare).substr(start.size())) > 0) {
        return std::string(column.usual);
      }
    }
  }
  return case_folded(name);
}

std::vector<std::string> column_names(std::string_view line, char delimiter) {
  constexpr size_t kLongestHeader = 1'000'000;
  // NumPy writes its header as a comment, and so does CloudCompare.
  line.remove_prefix(line.starts_with('#') ? 1 : line.starts_with("//") ? 2 : 0);
  std::vector<std::string> names;
  if (CsvRows row(line.substr(0, kLongestHeader), delimiter); row.next()) {
    std::ranges::transform(row.fields(), std::back_inserter(names), case_folded);
  }
  const std::vector<std::string> written = names;
  for (std::string& name : names) {
    std::string usual = usual_column_name(name);
    if (usual != name && std::ranges::count(written, usual) == 0) name = std::move(usual);
  }
  return names;
}

}  // namespace ergoswarm
