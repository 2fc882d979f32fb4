#include "ergoswarm/mission/load/geo/formats/gis_files.h"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include "ergoswarm/mission/load/geo/formats/xml_text.h"
#include "ergoswarm/mission/load/geo/gdal.h"
#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/mission/model/text/text_encoding.h"

namespace ergoswarm {
namespace {

std::vector<Spot> spots_along(const OGRSimpleCurve& curve) {
  std::vector<Spot> spots;
  spots.reserve(curve.getNumPoints());
  for (int i = 0; i < curve.getNumPoints(); ++i) spots.emplace_back(curve.getX(i), curve.getY(i));
  return spots;
}

void add_geometry(const OGRGeometry& geometry, Feature& feature) {
  if (geometry.IsEmpty()) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbPoint) {
    feature.points.emplace_back(geometry.toPoint()->getX(), geometry.toPoint()->getY());
  } else if (type == wkbLineString) {
    feature.lines.push_back(spots_along(*geometry.toLineString()));
  } else if (OGR_GT_IsSubClassOf(type, wkbPolygon)) {
    std::vector<Ring>& rings = feature.polygons.emplace_back();
    for (const OGRLinearRing* closed : *geometry.toPolygon()) {
      Ring& ring = rings.emplace_back(spots_along(*closed));
      if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    }
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) add_geometry(*part, feature);
  } else if (geometry.hasCurveGeometry()) {
    add_geometry(*std::unique_ptr<OGRGeometry>(geometry.getLinearGeometry()), feature);
  } else {
    throw BadInput(fmt::format("it holds a {}; expected polygons, lines or points",
                               geometry.getGeometryName()));
  }
}

void add_properties(const OGRFeature& source, Feature& feature) {
  for (int field = 0; field < source.GetFieldCount(); ++field) {
    if (!source.IsFieldSetAndNotNull(field)) continue;
    const OGRFieldDefn& definition = *source.GetFieldDefnRef(field);
    std::string value = source.GetFieldAsString(field);
    if (definition.GetSubType() == OFSTBoolean) value = value == "0" ? "false" : "true";
    if (!value.empty()) feature.properties.emplace_back(definition.GetNameRef(), std::move(value));
  }
  if (source.GetFieldIndex("id") < 0) {
    feature.properties.emplace_back("id", std::to_string(source.GetFID()));
  }
}

std::optional<std::string> layer_crs(OGRLayer& layer) {
  const OGRSpatialReference* system = layer.GetSpatialRef();
  // A GeoPackage has names for having no system.
  if (system == nullptr || system->GetName() == nullptr ||
      std::string_view(system->GetName()).starts_with("Undefined ")) {
    return std::nullopt;
  }
  if (system->IsLocal() && system->GetLinearUnits() != 1) {
    throw BadInput("it is on a local grid that is not in metres; save it in metres");
  }
  return crs_text(system);
}

// Layers in other systems are brought to that of the first.
void add_layers(GDALDataset& dataset, FeatureFile& file) {
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (layer->GetGeomType() == wkbNone) continue;
    const std::optional<std::string> crs = layer_crs(*layer);
    if (file.features.empty()) file.crs = crs;
    OGRSpatialReference first;
    if (crs != file.crs) {
      if (crs.value_or("").empty() || file.crs.value_or("").empty()) {
        throw BadInput("only some of its layers have a coordinate system; save each on its own");
      }
      first.SetFromUserInput(file.crs->c_str());
      first.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    }
    CPLErrorReset();
    for (const auto& source : *layer) {
      check_gdal("it is damaged");
      OGRGeometry* geometry = source->GetGeometryRef();
      if (geometry == nullptr) continue;
      if (crs != file.crs && geometry->transformTo(&first) != OGRERR_NONE) {
        fail_with_gdal_error("its layers' coordinate systems do not fit; save each on its own");
      }
      Feature& feature = file.features.emplace_back();
      add_geometry(*geometry, feature);
      add_properties(*source, feature);
      feature.properties.emplace_back("layer", layer->GetName());
    }
    check_gdal("it is damaged");
  }
}

void add_text(std::string text, std::string_view extension, const char* driver, FeatureFile& file) {
  const MemoryFile decoded(std::move(text), extension);
  add_layers(*open_vector(decoded.path(), {driver}), file);
}

void add_kml(std::string text, FeatureFile& file) {
  if (text.find("NetworkLink") != std::string::npos) {
    file.notes.emplace_back("its network links are not followed");
  }
  MendedKml mended = mend_kml(tidy_xml(std::move(text)));
  const size_t first = file.features.size();
  add_text(std::move(mended.text), ".kml", "LIBKML", file);
  size_t runs = 0;
  for (const Feature& feature : std::span(file.features).subspan(first)) {
    runs += feature.lines.size();
    for (const std::vector<Ring>& rings : feature.polygons) runs += rings.size();
  }
  if (runs < mended.runs) {
    throw BadInput(fmt::format(
        "only {} of its {} rings and lines are where KML allows them; expected each Placemark to "
        "have one geometry or a MultiGeometry, and each Polygon one outer ring",
        runs, mended.runs));
  }
}

}  // namespace

FeatureFile read_geojson(std::string text, const std::string& crs) {
  FeatureFile file{.format = "GeoJSON"};
  add_text(std::move(text), ".geojson", "GeoJSON", file);
  file.crs = crs;
  return file;
}

FeatureFile read_kml_or_gpx(std::string text) {
  const std::string_view root = root_element(text);
  const bool is_gpx = root == "gpx";
  if (!is_gpx && root != "kml") {
    throw BadInput(fmt::format("it starts with <{}>; expected <kml> or <gpx>", shown(root)));
  }
  FeatureFile file{.format = is_gpx ? "GPX" : "KML"};
  if (is_gpx) {
    add_text(tidy_xml(std::move(text)), ".gpx", "GPX", file);
  } else {
    add_kml(std::move(text), file);
  }
  file.crs = kLonLat;
  return file;
}

FeatureFile read_shapefile(const std::filesystem::path& file) {
  const auto has_beside = [&](const char* extension) {
    return std::filesystem::exists(std::filesystem::path(file).replace_extension(extension));
  };
  if (!has_beside(".shx") && !has_beside(".SHX")) {
    throw BadInput("its .shx file is missing; expected all of a Shapefile's parts in one folder");
  }
  FeatureFile read{.format = "Shapefile"};
  add_layers(*open_vector(file, {"ESRI Shapefile"}), read);
  return read;
}

FeatureFile read_geopackage(const std::filesystem::path& file) {
  std::error_code no_log;
  if (const auto size = std::filesystem::file_size(file.string() + "-wal", no_log);
      !no_log && size > 0) {
    throw BadInput(
        "its latest changes are still in its -wal file; close the program that has it open");
  }
  FeatureFile read{.format = "GeoPackage"};
  // SQLite may write a journal beside a file that it only reads.
  const MemoryFile copy(read_bytes(file, kMaxVectorFileBytes), ".gpkg");
  add_layers(*open_vector(copy.path(), {"GPKG"}), read);
  return read;
}

FeatureFile read_zip_archive(const std::filesystem::path& file) {
  const MemoryFile copy(read_bytes(file, kMaxVectorFileBytes), ".zip");
  const std::string root = fmt::format("/vsizip/{}", copy.path().string());
  const CPLStringList listing(VSIReadDirRecursive(root.c_str()));
  const auto entries = [&](std::string_view extension) {
    std::vector<std::string> found;
    for (int i = 0; i < listing.size(); ++i) {
      const std::filesystem::path entry = listing[i];
      // macOS adds a "._" twin of each file.
      if (case_folded(entry.extension().string()) == extension &&
          !entry.filename().string().starts_with("._")) {
        found.push_back(root + '/' + entry.string());
      }
    }
    std::ranges::sort(found);
    return found;
  };

  FeatureFile read{.format = "KMZ", .crs = kLonLat};
  const std::vector<std::string> documents = entries(".kml");
  for (const std::string& entry : documents) {
    add_kml(to_utf8(read_bytes(entry, kMaxVectorFileBytes / documents.size())), read);
  }
  if (!documents.empty()) return read;

  read.format = "zipped Shapefile";
  const std::vector<std::string> shapefiles = entries(".shp");
  if (shapefiles.empty()) {
    throw BadInput("the archive is damaged or has no .kml or .shp file; expected one of them");
  }
  for (const std::string& entry : shapefiles) {
    add_layers(*open_vector(entry, {"ESRI Shapefile"}), read);
  }
  return read;
}

}  // namespace ergoswarm
