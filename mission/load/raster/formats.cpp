#include "ergoswarm/mission/load/raster/formats.h"

#include <algorithm>
#include <fstream>
#include <string_view>
#include <utility>

#include "ergoswarm/mission/model/table/csv_rows.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

using namespace std::string_view_literals;
using FormatSign = std::pair<std::string_view, RasterFormat>;

constexpr auto kRasterSignatures = std::to_array<FormatSign>({
    {"II*\0"sv, RasterFormat::kTiff},
    {"MM\0*"sv, RasterFormat::kTiff},
    {"II+\0"sv, RasterFormat::kTiff},
    {"MM\0+"sv, RasterFormat::kTiff},
    {"\x89PNG", RasterFormat::kPicture},
    {"\xFF\xD8\xFF", RasterFormat::kPicture},
    {"\x93NUMPY", RasterFormat::kNpy},
});

constexpr auto kRasterExtensions = std::to_array<FormatSign>({
    {".tif", RasterFormat::kTiff},
    {".tiff", RasterFormat::kTiff},
    {".png", RasterFormat::kPicture},
    {".jpg", RasterFormat::kPicture},
    {".jpeg", RasterFormat::kPicture},
    {".bmp", RasterFormat::kPicture},
    {".pgm", RasterFormat::kNetpbm},
    {".ppm", RasterFormat::kNetpbm},
    {".pnm", RasterFormat::kNetpbm},
    {".npy", RasterFormat::kNpy},
    {".npz", RasterFormat::kNpy},
    {".asc", RasterFormat::kAsciiGrid},
    {".yaml", RasterFormat::kRosMap},
    {".yml", RasterFormat::kRosMap},
});

// ArcGIS also saves its grids as .txt.
bool has_ascii_grid_header(const std::string& start) {
  const std::string text = case_folded(to_utf8(start));
  int counts = 0;
  for (CsvRows rows(text, ' '); rows.next();) {
    counts += rows.fields()[0] == "ncols" || rows.fields()[0] == "nrows" ? 1 : 0;
  }
  return counts == 2;
}

}  // namespace

RasterFormat raster_format(const std::filesystem::path& file) {
  std::string start(1024, '\0');
  start.resize(
      std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  for (const auto& [signature, format] : kRasterSignatures) {
    if (start.starts_with(signature)) return format;
  }
  if (has_ascii_grid_header(start)) return RasterFormat::kAsciiGrid;
  const auto* named = std::ranges::find(kRasterExtensions, case_folded(file.extension().string()),
                                        &FormatSign::first);
  return named == kRasterExtensions.end() ? RasterFormat::kNone : named->second;
}

Raster read_raster(const std::filesystem::path& file, const BandChoice& choice) {
  const RasterFormat format = raster_format(file);
  if (format == RasterFormat::kAsciiGrid) return read_ascii_grid(file);
  return format == RasterFormat::kNetpbm ? read_netpbm(file, choice)
                                         : read_gdal_raster(file, choice);
}

}  // namespace ergoswarm
