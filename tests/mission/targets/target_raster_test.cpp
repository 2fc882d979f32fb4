#include <numeric>

#include "ergoswarm/tests/mission/targets/raster_files.h"
#include "ergoswarm/tests/mission/targets/target_files.h"

namespace ergoswarm {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

using RasterTarget = TargetFiles;

// Three cells by two, with all of the mass in the north-east one.
std::string lopsided_asc(const std::string& place) {
  return "ncols 3\nnrows 2\n" + place + "\nNODATA_value 99\n0 99 5\n-1 0 0\n";
}

std::string lopsided_tiff(const std::vector<double>& place, std::uint16_t epsg) {
  return TiffFile{3, 2, {0, 99, 5, -1, NAN, 0}, place, epsg, "99"}.bytes();
}

// On its central meridian, UTM zone 33 has this northing at 45° north, and a scale of 0.9996.
constexpr double kNorthingAt45 = 4'982'950.4;

TEST_F(RasterTarget, ALopsidedAsciiGridLandsItsMassInTheRightCorner) {
  const std::string grid = lopsided_asc("xllcorner 0\nyllcorner 0\ncellsize 100");
  EXPECT_THAT(cells_of("a.asc", grid), ElementsAre(0, 0, 0, 0, 0, 5));
  EXPECT_THAT(cells_of("a.asc", grid, "origin: south"), ElementsAre(0, 0, 5, 0, 0, 0));
}

TEST_F(RasterTarget, AnAsciiGridReadsTheSameHoweverItWasSaved) {
  const std::string plain = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 150\ndy 200\n0.5 2\n";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : plain) utf16 += {letter, '\0'};
  for (const std::string& form :
       {plain, utf16, "\xEF\xBB\xBF" + plain, "Rain in May\n\n" + plain,
        std::string("DY\t200\r\nDX 150,0\r\nYllCenter 100\r\nXllCenter 75\r\nNROWS 1\r\nNCOLS 2\r\n"
                    " 0,5\r\n2E0")}) {
    EXPECT_THAT(cells_of("a.asc", form), ElementsAre(0.5, 2)) << form;
  }
}

TEST_F(RasterTarget, ARasterWithNoCrsIsPlacedByItsCoordinates) {
  const std::string grid = lopsided_asc("xllcorner 20\nyllcorner 30\ncellsize 10");
  EXPECT_THAT(centroid_of("a.asc", grid), IsWithin(0.01, 45, 45));
  EXPECT_THAT(centroid_of("a.asc", grid, "stretch: true"), IsWithin(1e-9, 250, 150));
  // Half of the cell hangs over the east edge.
  const std::vector<double> cut =
      cells_of("a.asc", lopsided_asc("xllcorner 275\nyllcorner 30\ncellsize 10"));
  EXPECT_NEAR(std::reduce(cut.begin(), cut.end()), 2.5, 1e-9);
}

TEST_F(RasterTarget, AnAreaOfTheRastersSizeTakesItWhereverItLies) {
  for (const std::string& bytes : {lopsided_asc("xllcorner 5e5\nyllcorner 4e6\ncellsize 100"),
                                   lopsided_tiff({5e5, 4e6, 100, 100}, 32633),
                                   lopsided_tiff({10, 60, 0.0018, 0.0009}, 4326)}) {
    EXPECT_THAT(centroid_of("a.dat", bytes), IsWithin(1e-9, 250, 150));
    EXPECT_THAT(layer_of("a.dat", bytes).source(), HasSubstr("laid over the area, which has its"));
  }
}

TEST_F(RasterTarget, ALopsidedGeoTiffIsProjectedIntoTheMissionsFrame) {
  put_on_earth({45, 15});
  const std::string utm = lopsided_tiff({500'000, kNorthingAt45 + 100, 50, 50}, 32633);
  EXPECT_THAT(centroid_of("a.tif", utm), IsWithin(0.3, 125.05, 75.03));
  EXPECT_THAT(layer_of("a.tif", utm).source(), HasSubstr("projected from WGS 84 / UTM zone 33N"));

  const Spot expected = to_local(area.earth(), {45.00075, 15.0025});
  EXPECT_THAT(centroid_of("a.tif", lopsided_tiff({15, 45.001, 0.001, 0.0005}, 4326)),
              IsWithin(0.3, expected.x(), expected.y()));
}

TEST_F(RasterTarget, ATurnedRasterKeepsAllOfItsMass) {
  // Three degrees from the zone's meridian, and this far north, its grid is turned by 2.9°.
  area = box_between({-20'000, -20'000}, {20'000, 20'000});
  put_on_earth({75, 18});
  const std::vector<double> cells = cells_of(
      "a.tif", TiffFile{3, 2, {1, 2, 3, 4, 5, 6}, {586'000, 8'326'000, 7, 900}, 32633}.bytes());
  EXPECT_NEAR(std::reduce(cells.begin(), cells.end()), 21, 1e-6);
}

TEST_F(RasterTarget, AcrossThe180thMeridianIsLikeAnywhereElse) {
  put_on_earth({0, 179.999});
  for (const double west : {179.999, -180.001}) {
    EXPECT_THAT(centroid_of("a.tif", lopsided_tiff({west, 0.001, 0.0008, 0.0005}, 4326)),
                IsWithin(0.3, 222.64, 82.93));
  }
  // A raster of the whole Earth has its two ends here: 111 m of the area lie on its last cell.
  const std::string world = TiffFile{3, 1, {3, 0, 1}, {-180, 90, 120, 180}, 4326}.bytes();
  EXPECT_THAT(centroid_of("a.tif", world), IsWithin(0.3, 181, 100));
}

TEST_F(RasterTarget, AnAsciiGridTakesItsCrsFromItsPrjFileTheKeyOrItsDegrees) {
  put_on_earth({45, 15});
  const std::string utm = lopsided_asc("xllcorner 500000\nyllcorner 4982950.4\ncellsize 50");
  EXPECT_THAT(refusal_of("a.asc", utm),
              AllOf(HasSubstr("covers [500000, 500150]"), HasSubstr("`crs`")));
  EXPECT_THAT(centroid_of("a.asc", utm, "crs: EPSG:32633"), IsWithin(0.3, 125.05, 75.03));
  folder.write("b.prj",
               "Projection UTM\r\nZone 33\r\nDatum WGS84\r\nUnits METERS\r\nParameters\r\n");
  EXPECT_THAT(centroid_of("b.asc", utm), IsWithin(0.3, 125.05, 75.03));

  const Spot expected = to_local(area.earth(), {45.00075, 15.00125});
  EXPECT_THAT(centroid_of("a.asc", lopsided_asc("xllcorner 15\nyllcorner 45\ncellsize 0.0005")),
              IsWithin(0.3, expected.x(), expected.y()));
  // These numbers would cover the area as degrees too, but they are much nearer its size as metres.
  EXPECT_THAT(centroid_of("a.asc", lopsided_asc("xllcorner 0\nyllcorner 0\ncellsize 40")),
              IsWithin(0.2, 100, 60));
}

TEST_F(RasterTarget, AGeoTiffGivesItsFirstBandUnlessAnotherIsAskedFor) {
  const std::string tiff = TiffFile{2, 1, {1, 2, 3, 4}, {0, 200, 150, 200}, 0, "", 2}.bytes();
  EXPECT_THAT(cells_of("a.tif", tiff), ElementsAre(1, 3));
  EXPECT_THAT(layer_of("a.tif", tiff).source(), HasSubstr("GeoTIFF, band 1 of 2"));
  EXPECT_THAT(cells_of("a.tif", tiff, "band: 2"), ElementsAre(2, 4));
}

TEST_F(RasterTarget, ARosMapPutsMassOnItsFreeCellsAndMayBeTurned) {
  folder.write("map.pgm", pgm_file({"###", "##."}));
  EXPECT_THAT(centroid_of("map.yaml",
                          "{image: map.pgm, resolution: 20, free_thresh: 0.2, origin: "
                          "[100, 50, 1.5707963]}"),
              IsWithin(0.01, 90, 100));
}

TEST_F(RasterTarget, NamesTheCauseOfWhatItCannotUse) {
  const std::string head = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {head + "1 2\n3 4x\n", "a.asc: line 7: column 2 is '4x'; expected a number"},
      {head + "1 2\n3\n", "it ends after 3 values; expected ncols x nrows, which is 4"},
      {head + "1 2\n3 4\n5\n", "line 8: there are more values than ncols x nrows"},
      {head + "0 0\n0 -1\n", "every cell there is 0, negative"},
      {"ncols 2\nnrows 2\ncellsize 1\n1 2 3 4", "its header has no"},
      {"ncols 1e5\nnrows 1e5\n1", "the limits are 64 million"},
      {lopsided_asc("xllcorner 900\nyllcorner 0\ncellsize 1"),
       "the file covers [900, 903] x [0, 2] and the area [0, 300] x [0, 200]; set `stretch: true`"},
      {lopsided_tiff({5e5, 4e6, 10, 10}, 32633), "but the area has no place on the Earth"},
  };
  for (const auto& [bytes, cause] : cases)
    EXPECT_THAT(refusal_of("a.asc", bytes), HasSubstr(cause));
}

}  // namespace
}  // namespace ergoswarm
