#pragma once

#include <filesystem>
#include <string>

#include "ergoswarm/mission/load/geo/formats/features.h"

// The vector formats that GDAL reads. Text is UTF-8, or a code page that the file declares.
namespace ergoswarm {

[[nodiscard]] FeatureFile read_geojson(std::string text, const std::string& crs);
[[nodiscard]] FeatureFile read_kml_or_gpx(std::string text);
[[nodiscard]] FeatureFile read_shapefile(const std::filesystem::path& file);
[[nodiscard]] FeatureFile read_geopackage(const std::filesystem::path& file);

/// Every KML file in it, or else every Shapefile.
[[nodiscard]] FeatureFile read_zip_archive(const std::filesystem::path& file);

}  // namespace ergoswarm
