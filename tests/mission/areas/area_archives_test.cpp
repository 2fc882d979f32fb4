#include <bit>
#include <cstdint>
#include <filesystem>

#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

template <typename... Numbers>
std::string low_byte_first(Numbers... numbers) {
  static_assert(std::endian::native == std::endian::little);
  return (std::string(reinterpret_cast<const char*>(&numbers), sizeof numbers) + ...);
}

std::string high_byte_first(size_t number) {
  const std::string bytes = low_byte_first(static_cast<std::uint32_t>(number));
  return {bytes.rbegin(), bytes.rend()};
}

using NamedFiles = std::vector<std::pair<std::string, std::string>>;

// With nothing compressed.
std::string zip_of(const NamedFiles& files) {
  using Short = std::uint16_t;
  using Long = std::uint32_t;
  std::string entries;
  std::string directory;
  for (const auto& [name, bytes] : files) {
    Long crc = ~0U;
    for (const unsigned char byte : bytes) {
      crc ^= byte;
      for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc % 2 == 1 ? 0xEDB88320 : 0);
    }
    const std::string header = low_byte_first(Short{10}, 0, 0, ~crc, Long(bytes.size()),
                                              Long(bytes.size()), Long(name.size()));
    directory += fmt::format("PK\1\2{}{}{}{}", low_byte_first(Short{10}), header,
                             low_byte_first(Short{0}, 0, 0, Long(entries.size())), name);
    entries += fmt::format("PK\3\4{}{}{}", header, name, bytes);
  }
  return entries + directory + "PK\5\6" +
         low_byte_first(0, Short(files.size()), Short(files.size()), Long(directory.size()),
                        Long(entries.size()), Short{0});
}

// One rectangle. Lengths in the format are in pairs of bytes.
NamedFiles shapefile_of(double west, double south, double east, double north) {
  constexpr int kPolygon = 5;
  const std::string bounds = low_byte_first(west, south, east, north);
  const std::string record =
      low_byte_first(kPolygon) + bounds +
      low_byte_first(1, 5, 0, west, south, west, north, east, north, east, south, west, south);
  const auto with_header = [&](const std::string& body) {
    return high_byte_first(9994) + std::string(20, '\0') + high_byte_first(50 + body.size() / 2) +
           low_byte_first(1000, kPolygon) + bounds + std::string(32, '\0') + body;
  };
  const std::string length = high_byte_first(record.size() / 2);
  return {{"a.shp", with_header(high_byte_first(1) + length + record)},
          {"a.shx", with_header(high_byte_first(50) + length)}};
}

TEST_F(AreaFiles, KmzGivesTheKmlInItWhateverItsNameAndFolder) {
  const std::string archive =
      zip_of({{"__MACOSX/._Field.KML", "junk"}, {"files/Field.KML", kml(placemark(kFieldTuples))}});
  EXPECT_NEAR(area_m2(file("a.kmz", archive)), kFieldM2, 1);
  EXPECT_THAT(refusal(file("a.kmz", archive.substr(0, 100))), HasSubstr("archive is damaged"));
}

TEST_F(AreaFiles, AShapefileLoadsLooseOrZipped) {
  NamedFiles parts = shapefile_of(8, 47, 8.002, 47.001);
  parts.emplace_back("a.prj", R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",)"
                              R"(6378137,298.257223563]],PRIMEM["Greenwich",0],)"
                              R"(UNIT["Degree",0.0174532925199433]])");
  for (const auto& [name, bytes] : parts) folder_.write(name, bytes);
  EXPECT_NEAR(area_m2("{file: a.shp}"), kFieldM2, 1);
  EXPECT_NEAR(area_m2(file("a.zip", zip_of(parts))), kFieldM2, 1);

  std::filesystem::remove(folder_ / "a.prj");
  EXPECT_THAT(refusal("{file: a.shp}"), HasSubstr("could be degrees or metres; set crs"));
  EXPECT_NEAR(area_m2("{file: a.shp, crs: EPSG:4326}"), kFieldM2, 1);
  std::filesystem::remove(folder_ / "a.shx");
  EXPECT_THAT(refusal("{file: a.shp}"), HasSubstr(".shx file is missing"));
}

TEST_F(AreaFiles, AShapefileInMetresWithNoSystemKeepsItsOwnFrame) {
  for (const auto& [name, bytes] : shapefile_of(1000, 2000, 1030, 2020)) folder_.write(name, bytes);
  EXPECT_THAT(load("{file: a.shp}").area().lower(), testing::ElementsAre(1000, 2000));
  EXPECT_THAT(refusal("{size: [90, 90], origin: {lat: 47, lon: 8}, keep_out: [{file: a.shp}]}"),
              HasSubstr("it has no coordinate system, and misses the area; set crs"));
}

TEST_F(AreaFiles, AGeoPackageGivesItsLayersInOneSystemAndLeavesNoFileBehind) {
  std::filesystem::copy(ERGOSWARM_SOURCE_DIR "/tests/mission/areas/farm.gpkg", folder_.path());
  // The field is in WGS 84, and a pond of 20 x 20 m within it in UTM.
  EXPECT_NEAR(area_m2("{file: farm.gpkg}"), kFieldM2, 1);
  EXPECT_NEAR(area_m2("{file: farm.gpkg, keep_out: [{file: farm.gpkg, where: {layer: pond}}]}"),
              kFieldM2 - 400, 1);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder_.path()), {}), 2);
  folder_.write("farm.gpkg-wal", "changes");
  EXPECT_THAT(refusal("{file: farm.gpkg}"), HasSubstr("close the program that has it open"));
}

}  // namespace
}  // namespace ergoswarm
