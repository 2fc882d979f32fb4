#include <cmath>
#include <cstdlib>
#include <memory>
#include <utility>

#include <fmt/format.h>
#include <gdal_priv.h>

#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/raster/formats.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {
namespace {

GDALRasterBand* band_with_role(GDALDataset& dataset, GDALColorInterp role) {
  for (GDALRasterBand* band : dataset.GetBands()) {
    if (band->GetColorInterpretation() == role) return band;
  }
  return nullptr;
}

// The largest value, if the band holds unsigned whole numbers as pictures do.
std::optional<double> full_scale(GDALRasterBand& band) {
  const GDALDataType type = band.GetRasterDataType();
  if (type != GDT_Byte && type != GDT_UInt16) return std::nullopt;
  const char* bits = band.GetMetadataItem("NBITS", "IMAGE_STRUCTURE");
  return std::exp2(bits != nullptr ? std::atoi(bits) : GDALGetDataTypeSizeBits(type)) - 1;
}

// The bands of a dataset that make one value and one opacity for each cell.
struct BandReader {
  std::filesystem::path file;
  std::shared_ptr<GDALDataset> dataset;
  BandChoice choice;
  // One, or red, green and blue.
  std::vector<GDALRasterBand*> bands;
  GDALRasterBand* alpha = nullptr;
  const GDALColorTable* palette = nullptr;
  bool is_picture = false;

  Eigen::ArrayXd line(GDALRasterBand& band, int index) const {
    Eigen::ArrayXd values(band.GetXSize());
    CPLErrorReset();
    // A JPEG that is cut short only warns, and ends in grey. Its other warnings are harmless.
    if (band.RasterIO(GF_Read, 0, index, band.GetXSize(), 1, values.data(), band.GetXSize(), 1,
                      GDT_Float64, 0, 0, nullptr) != CE_None ||
        case_folded(CPLGetLastErrorMsg()).find("premature end") != std::string::npos) {
      fail_in_file(file, fmt::format("row {} is damaged or missing; save or copy the file again",
                                     index + 1));
    }
    return values;
  }

  void look_up_colours(RasterRow& row) const {
    for (Eigen::Index i = 0; i < row.values.size(); ++i) {
      const GDALColorEntry* colour = palette->GetColorEntry(static_cast<int>(row.values[i]));
      if (colour == nullptr) fail_in_file(file, "a pixel is not in its palette; save it again");
      row.values[i] = choice.brightness_of(Eigen::Vector3d(colour->c1, colour->c2, colour->c3));
      row.opacity[i] = colour->c4 / 255.0;
    }
  }

  void operator()(int index, RasterRow& row) const {
    GDALRasterBand& first = *bands.front();
    row.values = line(first, index);
    if (palette != nullptr) look_up_colours(row);
    if (bands.size() == 3) {
      const Eigen::Vector3d& parts = choice.colour_parts;
      row.values = (parts[0] * row.values + parts[1] * line(*bands[1], index) +
                    parts[2] * line(*bands[2], index)) /
                   parts.sum();
    }
    if (!is_picture) row.values = row.values * first.GetScale() + first.GetOffset();

    // In a data file, alpha only marks missing cells, and its scale varies.
    if (alpha != nullptr) {
      row.opacity =
          (line(*alpha, index) / (is_picture ? full_scale(*alpha).value_or(1) : 1)).max(0).min(1);
    }
    if ((first.GetMaskFlags() & (GMF_ALL_VALID | GMF_ALPHA)) != 0) return;
    // A colour is missing only if all of its bands are.
    Eigen::ArrayXd known = Eigen::ArrayXd::Zero(row.values.size());
    for (GDALRasterBand* band : bands) known += line(*band->GetMaskBand(), index);
    row.opacity *= known.min(1);
  }
};

// GDAL decodes a whole block to give one row of it.
void check_block_size(const std::filesystem::path& file, GDALDataset& dataset) {
  constexpr double kMostBlockBytes = 512e6;
  GDALRasterBand& band = *dataset.GetRasterBand(1);
  int columns = 0;
  int rows = 0;
  band.GetBlockSize(&columns, &rows);
  const double bytes = 1.0 * std::max(columns, band.GetXSize()) * rows * dataset.GetRasterCount() *
                       GDALGetDataTypeSizeBytes(band.GetRasterDataType());
  if (bytes <= kMostBlockBytes) return;
  fail_in_file(file, fmt::format("a row of its blocks takes {:.0f} MB; the limit is {:g} MB, so "
                                 "crop it or save it with smaller blocks",
                                 bytes / 1e6, kMostBlockBytes / 1e6));
}

Raster::Turn exif_turn(GDALDataset& dataset) {
  const char* text = dataset.GetMetadataItem("EXIF_Orientation");
  const int code = text == nullptr ? 1 : std::atoi(text);
  return {.transposed = code >= 5 && code <= 8,
          .mirrored = code == 2 || code == 3 || code == 6 || code == 7,
          .upside_down = code == 3 || code == 4 || code == 7 || code == 8};
}

std::optional<Eigen::Affine2d> position_of(const std::filesystem::path& file,
                                           GDALDataset& dataset) {
  std::array<double, 6> terms{};
  if (dataset.GetGeoTransform(terms.data()) != CE_None) {
    if (dataset.GetGCPCount() == 0) return std::nullopt;
    if (!GDALGCPsToGeoTransform(dataset.GetGCPCount(), dataset.GetGCPs(), terms.data(), FALSE)) {
      fail_in_file(file, "it is placed by control points that bend it; run gdalwarp on it first");
    }
  }
  Eigen::Affine2d to_world = Eigen::Affine2d::Identity();
  to_world.affine() << terms[1], terms[2], terms[0], terms[4], terms[5], terms[3];
  // This is what programs write when they have no position to give.
  if (to_world.matrix().isIdentity(0)) return std::nullopt;
  if (!to_world.matrix().allFinite() || !std::isnormal(to_world.linear().determinant())) {
    fail_in_file(file, "its cells have no size; expected a valid geotransform or world file");
  }
  return to_world;
}

void choose_bands(BandReader& reader) {
  GDALDataset& dataset = *reader.dataset;
  const int band = reader.choice.band.value_or(1);
  if (band > dataset.GetRasterCount()) {
    fail_in_file(reader.file, fmt::format("it has no band {}; expected `band` of at most {}", band,
                                          dataset.GetRasterCount()));
  }
  reader.bands = {dataset.GetRasterBand(band)};
  if (GDALDataTypeIsComplex(reader.bands[0]->GetRasterDataType())) {
    fail_in_file(reader.file, "its cells are complex numbers; expected real ones");
  }
  reader.alpha = band_with_role(dataset, GCI_AlphaBand);
  if (reader.alpha == reader.bands[0]) reader.alpha = nullptr;
  if (!reader.is_picture || reader.choice.band) return;

  reader.palette = reader.bands[0]->GetColorTable();
  const std::vector colours = {band_with_role(dataset, GCI_RedBand),
                               band_with_role(dataset, GCI_GreenBand),
                               band_with_role(dataset, GCI_BlueBand)};
  if (std::ranges::count(colours, nullptr) == 0) reader.bands = colours;
}

Dataset open_picture_or_tiff(const std::filesystem::path& file) try {
  return open_raster(file, {"GTiff", "PNG", "JPEG", "BMP"});
} catch (const BadInput& error) {
  fail_in_file(file, error.what());
}

}  // namespace

Raster read_gdal_raster(const std::filesystem::path& file, const BandChoice& choice) {
  BandReader reader{file, open_picture_or_tiff(file), choice};
  GDALDataset& dataset = *reader.dataset;
  const int bands = dataset.GetRasterCount();
  if (bands == 0) fail_in_file(file, "it has no bands; expected a picture or a raster");
  Raster raster{.cells = checked_cells(
                    file, {1.0 * dataset.GetRasterXSize(), 1.0 * dataset.GetRasterYSize(), 1},
                    kMaxRasterCells),
                .first_row_north = true,
                .to_world = position_of(file, dataset)};
  check_block_size(file, dataset);
  if (raster.to_world) {
    raster.first_row_north = raster.to_world->linear()(1, 1) <= 0;
    raster.turn.mirrored = raster.to_world->linear()(0, 0) < 0;
    raster.crs =
        crs_text(dataset.GetGCPCount() > 0 ? dataset.GetGCPSpatialRef() : dataset.GetSpatialRef());
  } else {
    raster.turn = exif_turn(dataset);
  }

  const std::string driver = dataset.GetDriverName();
  const bool is_geotiff = driver == "GTiff" && raster.to_world;
  const std::optional<double> white = full_scale(*dataset.GetRasterBand(1));
  reader.is_picture = white && (choice.brightness || !is_geotiff);
  choose_bands(reader);
  if (reader.is_picture) raster.white = reader.palette != nullptr ? 255 : *white;

  raster.kind = is_geotiff ? "GeoTIFF" : driver == "GTiff" ? "TIFF" : driver + " picture";
  const bool has_other_bands = bands > (reader.alpha != nullptr ? 2 : 1);
  if (reader.bands.size() == 1 && has_other_bands) {
    raster.kind += fmt::format(", band {} of {}", choice.band.value_or(1), bands);
  }
  raster.fill_row = std::move(reader);
  return raster;
}

}  // namespace ergoswarm
