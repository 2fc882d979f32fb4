#include "ergoswarm/tests/mission/targets/target_files.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using TableTarget = TargetFiles;
using ShapesTarget = TargetFiles;

std::string table_in_utf16(const std::string& text) {
  std::string bytes = "\xFE\xFF";
  for (const char letter : text) bytes += {'\0', letter};
  return bytes;
}

TEST_F(TableTarget, ALopsidedGridLandsItsMassInTheRightCorner) {
  EXPECT_THAT(centroid_of("a.csv", "0,0,1\n0,0,0\n"), IsWithin(1e-9, 250, 50));
  EXPECT_THAT(centroid_of("a.csv", "0,0,1\n0,0,0\n", "origin: north"), IsWithin(1e-9, 250, 150));
}

TEST_F(TableTarget, AGridReadsTheSameHoweverItWasSaved) {
  const std::string plain = "0.5,1,0,2\n3,0,0.25,4\n";
  const std::vector<std::string> forms = {
      plain,
      table_in_utf16(plain),
      "\xEF\xBB\xBF" + plain,
      "Chance of a find, by cell\n\n" + plain + ",,,\n",
      "Prior;;;\r\n0,5;1;0;2\r\n;;;\r\n3;0;0,25;4",
      "# made by numpy\n5.0e-01 1.0e+00 0.0e+00 2.0e+00\n3.0e+00 nan 2.5e-01 4.0e+00\n",
      "0,5\t1\t0\t2\r3\t0\t0,25\t4\r",
      "0,5 1 0 2\n3 0 0,25 4\n",
      ",0.5,1,0,2,\n,3,0,0.25,4,\n",
      "0.5,1,,2\n3,NA,0.25,4\n",
      ",0,1,2,3\n0,0.5,1,0,2\n1,3,0,0.25,4\n",
      "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0.5,1,0,2\n\"2\",3,0,0.25,4\n",
      "y\\x,37.5,112.5,187.5,262.5\n150,3,0,0.25,4\n50,0.5,1,0,2\n",
  };
  for (const std::string& form : forms) {
    EXPECT_THAT(cells_of("a.csv", form), ElementsAre(0.5, 1, 0, 2, 3, 0, 0.25, 4)) << form;
  }
  EXPECT_THAT(cells_of("a.csv", "0,1,2,3,4,5\n0,0,7,0,0,1\n"), ElementsAre(0, 0, 7, 0, 0, 1));
}

TEST_F(TableTarget, WhereEmptyFieldsMeanNoDataEmptyRowsAndColumnsKeepTheirPlaces) {
  const v1::TargetLayer::Grid grid =
      layer_of("a.csv", ",,,,,\n,1,,2,1,\n,3,4,5,1,\n,,,,,\n").grid();
  EXPECT_THAT(grid.cells(), ElementsAre(6, 4));
  EXPECT_EQ(grid.values(7), 1);
}

TEST_F(TableTarget, LopsidedPointsLandInTheRightCornerHoweverTheyWereSaved) {
  const std::string plain = "x,y,weight\n240.5,160,3\n260.5,120,1\n";
  const std::vector<std::string> forms = {
      plain,
      table_in_utf16(plain),
      "Sightings as x y pairs\n\nName;Weight;Y (m);X (m)\r\nhat;3;160;240,5\r\n;1;120;260,5",
      "# x y w\n240.5 160 3\n260.5 120 1\n",
      "Northing\tEasting\n160\t240.5\n160\t240.5\n160\t240.5\nNA\tNA\n120\t260.5\n",
      "240.5 160\n240.5 160\n240.5 160\n260.5 120\n245.5 150\n",
  };
  for (const std::string& form : forms) {
    EXPECT_THAT(centroid_of("a.csv", form), IsWithin(0.01, 245.5, 150)) << form;
  }
  EXPECT_EQ(layer_of("a.csv", plain).source(),
            "a.csv: 2 points from a table (columns x, y; weights in column weight), placed by its "
            "coordinates, smoothed by 4.899 m");
}

TEST_F(TableTarget, ColumnsAreChosenByNameOrNumber) {
  const std::string table = "kind,e,n,size,note\nfox,100,50,1,a\nowl,200,150,3,b\n";
  EXPECT_THAT(refusal_of("a.csv", table), HasSubstr("`columns`"));
  EXPECT_THAT(centroid_of("a.csv", table, "columns: {x: E, y: N}"), IsWithin(0.01, 150, 100));
  EXPECT_THAT(centroid_of("a.csv", table, "columns: {x: 2, y: 3, weight: 4}"),
              IsWithin(0.01, 175, 125));
  EXPECT_THAT(centroid_of("a.xyz", "100 50 9 255 0 0\n200 150 1 0 0 0\n"),
              IsWithin(0.01, 150, 100));
}

TEST_F(TableTarget, SmoothIsTheDeviationOfAGaussianAroundEachPoint) {
  const v1::TargetLayer::Grid grid = layer_of("a.csv", "x,y\n150,100\n", "smooth: 12").grid();
  Spot variance = Spot::Zero();
  for (int cell = 0; cell < grid.values_size(); ++cell) {
    const int row = cell / static_cast<int>(grid.cells(0));
    const Spot place((cell % grid.cells(0) + 0.5) * 300 / grid.cells(0),
                     (row + 0.5) * 200 / grid.cells(1));
    variance += grid.values(cell) * (place - Spot(150, 100)).cwiseAbs2();
  }
  EXPECT_THAT(Spot(variance.cwiseSqrt()), IsWithin(0.2, 12, 12));
}

TEST_F(TableTarget, TheDefaultSmoothingKeepsTheCentroidOfPointsBesideAWall) {
  EXPECT_THAT(centroid_of("a.csv", "x,y\n2,3\n1,40\n-5,0\n"), IsWithin(0.25, 1.5, 21.5));
  add_rectangle(*area.mutable_free(), {0, 0}, {100, 200});
  folder.write("a.csv", "x,y\n98,50\n");
  EXPECT_THAT(centroid_of_map(map_target(mission_with("[{file: a.csv}]"))), IsWithin(0.4, 98, 50));
}

TEST_F(TableTarget, PointsFillALineOrAVolumeAndMayBeStretched) {
  EXPECT_THAT(centroid_of("a.csv", "x,y,w\n0,0,0\n0.25,0.5,1\n1,1,0\n", "stretch: true"),
              IsWithin(0.01, 75, 100));
  set_size({40, 30, 20});
  EXPECT_LT((centroid_of("a.csv", "z,y,x\n5,20,30\n") - Point(30, 20, 5)).norm(), 0.01);
  EXPECT_LT((centroid_of("a.csv", "y,x\n20,30\n") - Point(30, 20, 10)).norm(), 0.01);
  set_size({60});
  EXPECT_NEAR(centroid_of("a.csv", "x\n10,5\n20,5\n").x(), 15.5, 0.01);
}

TEST_F(TableTarget, OnTheEarthPointsMayBeInDegreesWithOrWithoutAHeader) {
  EXPECT_THAT(refusal_of("a.csv", "lat,lon\n45.001,15.002\n"),
              HasSubstr("the area has no place on the Earth"));
  put_on_earth({45, 15});
  const Spot spot = to_local(area.earth(), {45.001, 15.002});
  for (const char* form : {"species,Longitude,LAT\nfox,15.002,45.001\n", "X,Y\n15.002,45.001\n",
                           "45.001 15.002\n", "15.002 45.001\n"}) {
    EXPECT_THAT(centroid_of("a.txt", form, "as: points"), IsWithin(0.01, spot.x(), spot.y()))
        << form;
  }
  EXPECT_THAT(centroid_of("a.csv", "x,y\n100,50\n"), IsWithin(0.01, 100, 50));
  EXPECT_THAT(centroid_of("a.csv", "x,y\n500100,4983000.4\n", "crs: 32633"),
              IsWithin(0.05, 100.04, 50.02));
}

TEST_F(TableTarget, NamesTheCauseAndTheKeyThatSettlesIt) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"1,2\n3,4\n", "could be a grid or points; set `as: grid` or `as: points`"},
      {"1,2,3\n1,2,3\n1,2,3\n1,2,3\n1,2,3\n", "set `columns: {x: 1, y: 2, weight: 3}`"},
      {"a,b\n1,2\n", "line 1: the header has a, b; expected x and y, or lat and lon"},
      {"x,y\n1,2\n3,four\n", "a.csv: line 3: y is 'four'"},
      {"x,y,X\n1,2,3\n", "two columns are named 'x'"},
      {"lat,lon\n120,30\n", "line 2: latitude 120 and longitude 30 are no place on the Earth"},
      {"x,y\n", "it has no points"},
      {"x,y\n400,5\n", "the file covers [400, 400] x [5, 5] and the area [0, 300] x [0, 200]"},
      {"x,y,weight\n4,5,0\n", "no point there has a weight above 0"},
      {"1,2,3,4\n1,2,3\n", "line 2: the row has 3 fields and another has 4"},
      {"oops,2,3,4\n1,2,3,4\n", "line 1: column 1 is 'oops'"},
      {"#DIV/0!,2,3,4\n1,2,3,4\n", "line 1: column 1 is '#DIV/0!'"},
      {"1;2;3;1.250\n1;2;3;4\n", "whether '.' marks decimals or thousands"},
      {"", "no rows of plain numbers"},
  };
  for (const auto& [text, cause] : cases) EXPECT_THAT(refusal_of("a.csv", text), HasSubstr(cause));
}

std::string feature_of(const std::string& properties, const std::string& type,
                       const std::string& coordinates) {
  return R"({"type": "Feature", "properties": {)" + properties + R"(}, "geometry": {"type": ")" +
         type + R"(", "coordinates": )" + coordinates + "}}";
}

std::string collection_of(const std::string& first, const std::string& second) {
  return R"({"type": "FeatureCollection", "features": [)" + first + "," + second + "]}";
}

TEST_F(ShapesTarget, LopsidedPointsFromGpxAndGeoJsonLandInTheRightCorner) {
  put_on_earth({45, 15});
  const Spot spot = to_local(area.earth(), {45.0014, 15.003});
  EXPECT_THAT(centroid_of("a.gpx", R"(<gpx version="1.1"><trk><trkseg>
      <trkpt lat="45.0013" lon="15.0028"/><trkpt lat="45.0015" lon="15.0032"/></trkseg></trk></gpx>)"),
              IsWithin(0.01, spot.x(), spot.y()));
  const std::string json =
      collection_of(feature_of(R"("weight": 3)", "Point", "[15.0032, 45.0015]"),
                    feature_of(R"("weight": 1)", "Point", "[15.0024, 45.0011]"));
  EXPECT_THAT(centroid_of("a.geojson", json), IsWithin(0.01, spot.x(), spot.y()));
}

TEST_F(ShapesTarget, PolygonsAreWeightedByAPropertyAsDensitiesOrAsWholeMasses) {
  // 3,000 m² around (250, 150), with its hole, and 1,000 m² around (50, 50).
  const std::string json = collection_of(
      feature_of(R"("poa": 1)", "Polygon",
                 "[[[210, 125], [290, 125], [290, 175], [210, 175], [210, 125]],"
                 " [[225, 140], [275, 140], [275, 160], [225, 160], [225, 140]]]"),
      feature_of(R"("poa": 3)", "Polygon", "[[[25, 40], [75, 40], [75, 60], [25, 60], [25, 40]]]"));
  EXPECT_THAT(centroid_of("a.json", json, "crs: local"), IsWithin(0.2, 200, 125));
  EXPECT_THAT(centroid_of("a.json", json, "crs: local, property: POA"), IsWithin(0.2, 150, 100));
  EXPECT_THAT(centroid_of("a.json", json, "crs: local, property: poa, per: polygon"),
              IsWithin(0.2, 100, 75));
  EXPECT_THAT(centroid_of("a.json", json, "crs: local, where: {poa: 1}"), IsWithin(0.2, 250, 150));
  EXPECT_THAT(refusal_of("a.json", json, "crs: local, property: pod"), HasSubstr("to name"));
  EXPECT_THAT(refusal_of("a.json", json, "crs: local, as: points"),
              HasSubstr("it has 2 polygons, 0 points and 0 lines; expected points"));
}

TEST_F(ShapesTarget, APolygonSmallerThanACellStillHasItsMass) {
  put_on_earth({0, 0});
  const std::string json = feature_of(
      "", "Polygon", "[[[0.002, 0.001], [0.0020002, 0.001], [0.002, 0.0010002], [0.002, 0.001]]]");
  EXPECT_THAT(centroid_of("a.geojson", json), IsWithin(0.4, 222.64, 110.57));
}

}  // namespace
}  // namespace ergoswarm
