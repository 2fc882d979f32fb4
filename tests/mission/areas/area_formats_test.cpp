#include <array>

#include "ergoswarm/mission/load/geo/shapes.h"
#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST_F(AreaFiles, GeoJsonComesToMetresEastAndNorthOfItsLowerLeft) {
  const std::string area = file("a.json", polygon("[[8, 47], [8.002, 47], [8, 47.001], [8, 47]]"));
  const nlohmann::json json = checked(area);
  EXPECT_NEAR(json["area_m2"], kFieldM2 / 2, 0.5);
  EXPECT_NEAR(json["size_m"][0], 152.11, 0.01);
  EXPECT_NEAR(json["size_m"][1], 111.17, 0.01);
  EXPECT_NEAR(json["area_centroid"]["x"], 152.11 / 3, 0.01);
  EXPECT_NEAR(json["area_centroid"]["y"], 111.17 / 3, 0.01);
  EXPECT_NEAR(json["area_centroid"]["lat"], 47 + 0.001 / 3, 1e-7);
  EXPECT_NEAR(json["target_centroid"]["lon"], 8 + 0.002 / 3, 1e-6);
  EXPECT_THAT(load(area).area().lower(), testing::ElementsAre(0, 0));
}

TEST_F(AreaFiles, PolygonsAreJoinedAndHolesStayWithTheGroundOnTheLeftOfEachRing) {
  const std::string clockwise = "[[0, 0], [0, 40], [60, 40], [60, 0], [0, 0]]";
  const v1::Area area = load(file("a.geojson",
                                  collection({polygon(clockwise + ", " + box(10, 10, 20, 30)),
                                              polygon(box(50, 0, 100, 20))}),
                                  "crs: local"))
                            .area();
  ASSERT_EQ(area.free_size(), 1);
  ASSERT_EQ(area.free(0).rings_size(), 2);
  EXPECT_EQ(area_of(area.free(0)), 2400 - 200 + 800);
  EXPECT_EQ(area.free(0).rings(1).x_size(), 4);
  EXPECT_FALSE(area.has_earth());
}

TEST_F(AreaFiles, APolygonThatCrossesItselfIsRepaired) {
  const std::string area =
      file("a.json", polygon("[[0, 0], [20, 10], [20, 0], [0, 10], [0, 0]]"), "crs: local");
  EXPECT_EQ(area_m2(area), 100);
  EXPECT_THAT(describe_mission(load(area)), HasSubstr("repaired 1 polygon"));
}

TEST_F(AreaFiles, WherePicksByPropertyIdNameAndLayer) {
  folder_.write(
      "a.json",
      collection(
          {polygon(box(0, 0, 10, 10), R"("id": 7, "properties": {"Use: a": "x"}, )"),
           polygon(box(10, 0, 30, 10), R"("id": 8, "properties": {"n": 2, "on": true}, )"),
           polygon(box(30, 0, 70, 10), R"("id": 9, "properties": {"n": 2.5, "x": NaN}, )")}));
  const auto picked = [](const char* where) {
    return fmt::format("{{file: a.json, crs: local, where: {}}}", where);
  };
  EXPECT_EQ(area_m2(picked("{id: [7, 9]}")), 500);
  EXPECT_EQ(area_m2(picked("{'use: a': x}")), 100);
  EXPECT_EQ(area_m2(picked("{n: 2.0, on: true}")), 200);
  EXPECT_THAT(refusal(picked("{n: [2, 3]}")), HasSubstr("expected where.n to be 2 or 2.5"));
  EXPECT_THAT(refusal(picked("{m: 2}")), HasSubstr("no feature has the property m"));
  EXPECT_THAT(refusal(picked("{id: 7, n: 2}")), HasSubstr("no feature meets all"));

  folder_.write("a.kml", kml("<Folder><name>Ours</name>" + placemark(kFieldTuples, "home") +
                             "</Folder>" + placemark("8,47 8.1,47 8,47.1 8,47", "away")));
  EXPECT_NEAR(area_m2("{file: a.kml, where: {name: home}}"), kFieldM2, 1);
  EXPECT_NEAR(area_m2("{file: a.kml, where: {layer: Ours}}"), kFieldM2, 1);
}

TEST_F(AreaFiles, AProjectedSystemIsTakenFromTheFileOrFromCrs) {
  // On its central meridian, UTM shrinks lengths by 0.9996.
  const std::string square = polygon(box(499'950, 5'000'000, 500'050, 5'000'100));
  for (const std::string& area :
       {file("a.json", collection({square}, R"("crs": "EPSG:32633", )")),
        file("b.json", collection({square}, R"("crs": {"type": "name", "properties":
                                               {"name": "urn:ogc:def:crs:EPSG::32633"}}, )")),
        file("c.json", square, "crs: 32633"),
        file("d.json", collection({square}, R"("crs": "EPSG:3857", )"),
             "crs: +proj=utm +zone=33 +datum=WGS84")}) {
    const nlohmann::json json = checked(area);
    EXPECT_NEAR(json["area_m2"], 1e4 / 0.9996 / 0.9996, 0.01) << area;
    EXPECT_NEAR(json["area_centroid"]["lon"], 15, 1e-8) << area;
  }
}

TEST_F(AreaFiles, DoubtfulCoordinatesNameTheKeyThatSettlesThem) {
  EXPECT_THAT(refusal(file("a.json", polygon(box(5e5, 5e6, 6e5, 5.1e6)))),
              AllOf(HasSubstr("m.yaml:3: area.file: a.json: "), HasSubstr("set crs")));
  EXPECT_THAT(refusal(file("a.json", polygon(box(0, 0, 40, 30)))),
              AllOf(HasSubstr("at most 1000 km"), HasSubstr("crs: local")));
  EXPECT_THAT(refusal("{file: a.json, crs: EPSG:1}"), HasSubstr("no known coordinate system"));
  EXPECT_THAT(refusal(file("a.json", polygon(box(47, 108, 47.001, 108.002)))),
              HasSubstr("swap_axes: true"));
  EXPECT_NEAR(area_m2("{file: a.json, swap_axes: true}"), kFieldM2, 1);
}

TEST_F(AreaFiles, AMalformedFeatureIsRefusedAndNotDropped) {
  for (const char* rings : {R"([["8", "47"], [8.1, 47], [8, 47.1]])", "[8, 47], [8.1, 47]"}) {
    EXPECT_THAT(refusal(file("a.json", collection({polygon(field()), polygon(rings)}))),
                HasSubstr("a Polygon has the coordinates"));
  }
  EXPECT_THAT(refusal(file("a.json", "{\n\"type\": ")), HasSubstr("line 2"));
  EXPECT_THAT(refusal(file("a.json", R"({"a": 1})")), HasSubstr("not GeoJSON"));
  EXPECT_THAT(refusal(file("a.json", collection({}))), HasSubstr("it has no area"));
  EXPECT_THAT(refusal(file("a.json", "")), HasSubstr("the file is empty"));
  EXPECT_THAT(refusal(file("a.json", polygon("[[8, 47], [8, 48], [8, 47]]"))),
              HasSubstr("no area"));
}

TEST_F(AreaFiles, TextAsWindowsSavesItGivesTheSameArea) {
  const auto in_utf16 = [](std::string_view text) {
    std::string bytes = "\xFF\xFE";
    for (const char letter : text) bytes += std::string{letter, '\0'};
    return bytes;
  };
  const std::array<std::pair<const char*, std::string>, 3> files = {{
      {"A.GEOJSON", polygon(field())},
      {"A.KML", kml(placemark(kFieldTuples))},
      {"A.POLY", "Lat;Lon\r\n47;8\r\n47;8,002\r\n\r\n47,001;8,002\r\n47,001;8\r\n"},
  }};
  for (const auto& [name, text] : files) {
    for (const std::string& bytes : {text, "\xEF\xBB\xBF\r\n" + text, in_utf16(text)}) {
      EXPECT_NEAR(area_m2(file(name, bytes)), kFieldM2, 1) << name;
    }
  }
}

TEST_F(AreaFiles, GpxGivesItsPointsAndItsTracks) {
  const std::string area = file("a.gpx", R"(<gpx version="1.1"><wpt lat="46" lon="7"><ele>9</ele>
      </wpt><trk><trkseg><trkpt lat="47" lon="8"/><trkpt lat="47" lon="8.002"/>
      <trkpt lat="47.001" lon="8"/></trkseg></trk></gpx>)",
                                "close_lines: true");
  const Shapes shapes = read_shapes(folder_ / "a.gpx", {.value = "ele"});
  ASSERT_EQ(shapes.points.size(), 4);
  EXPECT_EQ(shapes.points[0].spot, Spot(7, 46));
  EXPECT_EQ(shapes.points[0].value, 9);
  EXPECT_EQ(shapes.points[1].value, std::nullopt);
  EXPECT_NEAR(area_m2(area), kFieldM2 / 2, 1);
}

TEST_F(AreaFiles, TheAreaIsTheSameAcrossThe180thMeridian) {
  // Written across it, past it, and cut at it as RFC 7946 asks, with corners that do not pair up.
  for (const std::string& text :
       {polygon(box(179.999, 47, -179.999, 47.001)), polygon(box(179.999, 47, 180.001, 47.001)),
        collection({polygon(box(179.999, 47, 180, 47.001)),
                    polygon(box(-180, 47, -179.999, 47.0004)),
                    polygon(box(-180, 47.0004, -179.999, 47.001))})}) {
    const nlohmann::json json = checked(file("a.json", text));
    EXPECT_NEAR(json["reachable_m2"], kFieldM2, 1) << text;
    EXPECT_NEAR(json["size_m"][0], 152.11, 0.01) << text;
    EXPECT_NEAR(std::abs(json["area_centroid"]["lon"].get<double>()), 180, 1e-7) << text;
  }
}

TEST_F(AreaFiles, TheAreaIsTheSameFarNorthAndAroundThePole) {
  for (const double latitude : {0.0, 78.2, 89.99, 90.0, -90.0}) {
    v1::Georeference there;
    there.set_latitude_deg(latitude);
    std::vector<std::string> corners;
    for (const Spot& spot : {Spot(-200, -100), Spot(400, -100), Spot(-200, 200)}) {
      const LatLon place = to_earth(there, spot);
      corners.push_back(fmt::format("[{}, {}]", place.longitude_deg, place.latitude_deg));
    }
    const nlohmann::json json =
        checked(file("a.json", polygon(fmt::format("[{}]", fmt::join(corners, ", ")))));
    EXPECT_NEAR(json["area_m2"], 90'000, 0.01) << latitude;
    EXPECT_NEAR(json["area_centroid"]["lat"], latitude, 1e-7) << latitude;
  }
}

TEST_F(AreaFiles, FieldsDrawnSideBySideAreOnePiece) {
  // In metres the long parallel bows away from the small field by about 2 m.
  const v1::Area area = load(file("a.json", collection({polygon(box(8, 47, 8.13, 47.01)),
                                                        polygon(box(8.06, 46.99, 8.07, 47))})))
                            .area();
  EXPECT_EQ(area.outline_size(), 1);
  EXPECT_EQ(area.unreachable_size(), 0);
}

TEST_F(AreaFiles, ARastersExtentIsOfferedWhenTheAreaIsLeftOut) {
  folder_.write("a.asc", "ncols 2\nnrows 1\nxllcorner 5\nyllcorner 7\ncellsize 10\n1 2\n");
  EXPECT_THAT(refusal("null", {"target.0.file=a.asc"}),
              HasSubstr("area: {file: a.asc} takes that raster's extent"));
  const v1::Area area = load("{file: a.asc}").area();
  EXPECT_THAT(area.lower(), testing::ElementsAre(5, 7));
  EXPECT_THAT(area.upper(), testing::ElementsAre(25, 17));
  EXPECT_TRUE(area.outline().empty() && area.free().empty());
}

TEST_F(AreaFiles, TheResolvedMissionLoadsFromAnotherFolder) {
  folder_.write("a.json", collection({polygon(field(), R"("properties": {"a: #b": "null"}, )"),
                                      polygon(box(8.001, 47, 8.0011, 47.001), R"("id": "b", )")}));
  const LoadedMission first = loaded(
      "{file: a.json, where: {'a: #b': 'null'}, crs: 4326, keep_out: [{file: a.json, where: {id: "
      "[b]}}, {circle: {center: {lat: 47, lon: 8}, radius: 9}}]}");
  const ScratchFolder other;
  const LoadedMission second = load_mission(other.write("other.yaml", first.resolved_yaml));
  EXPECT_EQ(first.mission.area().unreachable_size(), 1);
  EXPECT_EQ(second.mission.SerializeAsString(), first.mission.SerializeAsString());
  EXPECT_EQ(second.resolved_yaml, first.resolved_yaml);
}

}  // namespace
}  // namespace ergoswarm
