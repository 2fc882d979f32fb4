#include <numbers>

#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

constexpr const char* kFenceZone = R"({"inclusion": true,
    "polygon": [[47, 8], [47, 8.002], [47.001, 8.002], [47.001, 8]]})";
constexpr const char* kRoundExclusion =
    R"({"inclusion": false, "circle": {"center": [47.0005, 8.0005], "radius": 10}})";
constexpr const char* kHalfSurvey = R"({"type": "ComplexItem", "complexItemType": "survey",
    "polygon": [[47, 8], [47, 8.001], [47.001, 8.001], [47.001, 8]]})";
constexpr double kRoundExclusionM2 = 100 * std::numbers::pi;

std::string qgc_plan(const char* polygons, const char* circles, const char* items) {
  return fmt::format(R"({{"fileType": "Plan", "geoFence": {{"polygons": [{}], "circles": [{}]}},
                        "mission": {{"items": [{}]}}}})",
                     polygons, circles, items);
}

std::string fence_row(int command, double size, double latitude, double longitude) {
  return fmt::format("0\t0\t0\t{}\t{}\t0\t0\tnan\t{}\t{}\t0\t0\n", command, size, latitude,
                     longitude);
}

TEST_F(AreaFiles, APlanGivesItsFenceOrElseItsSurveyLessItsExclusions) {
  const std::string both = file("a.plan", qgc_plan(kFenceZone, kRoundExclusion, kHalfSurvey));
  EXPECT_NEAR(area_m2(both), kFieldM2 - kRoundExclusionM2, 1);
  EXPECT_FALSE(is_free(load(both), {47.0005, 8.0005}));
  EXPECT_NEAR(area_m2("{file: a.plan, where: {kind: survey}}"), kFieldM2 / 2 - kRoundExclusionM2,
              1);
  EXPECT_NEAR(area_m2(file("a.plan", qgc_plan("", kRoundExclusion, kHalfSurvey))),
              kFieldM2 / 2 - kRoundExclusionM2, 1);
}

TEST_F(AreaFiles, APlanWithNoAreaSaysSo) {
  EXPECT_THAT(refusal(file("a.plan", qgc_plan("", "", R"({"command": 16, "params": [null]})"))),
              HasSubstr("no fence and no survey"));
  EXPECT_THAT(refusal(file("a.plan", qgc_plan("", kRoundExclusion, ""))),
              HasSubstr("only exclusions; give it as a file in area.keep_out"));
  EXPECT_THAT(refusal(file("a.plan", qgc_plan(R"({"inclusion": true})", "", ""))),
              HasSubstr("key 'polygon' not found"));
}

TEST_F(AreaFiles, ARoundFenceErrsInwardsByUnderATenthOfAPercent) {
  const double area = area_m2(file("a.txt", "QGC WPL 110\n" + fence_row(5003, 100, -33, 151)));
  EXPECT_LT(area, 1e4 * std::numbers::pi);
  EXPECT_GT(area, 0.999e4 * std::numbers::pi);
}

TEST_F(AreaFiles, AWaypointFencePartsItsPolygonsByTheirCounts) {
  std::string text = "QGC WPL 110\r\n" + fence_row(5000, 0, 47, 8);
  for (const double west : {8.0, 8.001}) {
    text += fence_row(5001, 3, 47, west) + fence_row(5001, 3, 47, west + 0.001) +
            fence_row(5001, 3, 47.001, west);
  }
  EXPECT_NEAR(area_m2(file("a.waypoints", text + fence_row(5004, 10, 47.0003, 8.0003))),
              kFieldM2 / 2 - kRoundExclusionM2, 1);
  EXPECT_THAT(refusal(file("a.txt", text + fence_row(5002, 4, 47, 8))),
              HasSubstr("the polygon at line 9 has 1 corners; expected its stated 4"));
  EXPECT_THAT(refusal(file("a.txt", "QGC WPL 110\n" + fence_row(16, 0, 47, 8))),
              HasSubstr("no area, only waypoints"));
}

TEST_F(AreaFiles, AReturnPointIsNoCorner) {
  const std::string corners = "47 8\n47 8.002\n47.001 8.002\n47.001 8\n";
  const std::string home = "47.0005\t8.001\n";
  for (const std::string& area :
       {file("a.fen", home + corners + "47 8\n"), file("b.fen", home + corners),
        file("a.txt", home + corners + "47 8\n"), file("b.txt", corners + "47 8\n"),
        file("a.poly", "#saved by Mission Planner 1.3\n" + corners)}) {
    EXPECT_NEAR(area_m2(area), kFieldM2, 1) << area;
  }
  EXPECT_THAT(refusal(file("a.txt", corners)), HasSubstr("a corner or a return point"));
  EXPECT_THAT(refusal(file("a.poly", corners + "47 east\n")), HasSubstr("line 5 is 47 east"));
}

TEST_F(AreaFiles, AFenceAsAKeepOutIsObeyedOrRefused) {
  const auto around = [](const std::string& keep_out) {
    return "{size: [500, 400], origin: {lat: 46.999, lon: 7.999}, keep_out: [" + keep_out + "]}";
  };
  EXPECT_NEAR(area_m2(around(file("a.plan", qgc_plan("", kRoundExclusion, kHalfSurvey)))),
              200'000 - kRoundExclusionM2, 1);
  EXPECT_NEAR(area_m2(around(file("a.plan", qgc_plan(kFenceZone, kRoundExclusion, "")))),
              kFieldM2 - kRoundExclusionM2, 1);
  EXPECT_NEAR(area_m2(around("{file: a.plan, where: {kind: exclusion}}")),
              200'000 - kRoundExclusionM2, 1);
  EXPECT_THAT(refusal(around(file("a.plan", qgc_plan(kFenceZone, "", "")))),
              HasSubstr("set where: {kind: inclusion} to keep out of it"));
  EXPECT_NEAR(area_m2(around("{file: a.plan, where: {kind: inclusion}}")), 200'000 - kFieldM2, 1);
}

}  // namespace
}  // namespace ergoswarm
