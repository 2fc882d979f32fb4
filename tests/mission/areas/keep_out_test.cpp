#include <numbers>

#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

TEST_F(AreaFiles, APlainBoxStaysPlain) {
  for (const std::string& given : {yard_without({}), yard_without({{200, 0, 210, 10}})}) {
    const v1::Area area = load(given, {"safety.clearance=5"}).area();
    EXPECT_TRUE(area.outline().empty() && area.free().empty() && area.unreachable().empty());
  }
  EXPECT_THAT(describe_mission(load(yard_without({{200, 0, 210, 10}}))),
              HasSubstr("not in the area: keep_out.0"));
}

TEST_F(AreaFiles, ARoundKeepOutErrsOutwardsByUnderATenthOfAPercent) {
  const std::string area =
      "{size: [100, 50, 8], keep_out: [{circle: {center: [30, 25], radius: 20}}]}";
  const nlohmann::json json = checked(area);
  const double kept_out = 5000 - json["area_m2"].get<double>();
  EXPECT_GT(kept_out, 400 * std::numbers::pi);
  EXPECT_LT(kept_out, 400.4 * std::numbers::pi);
  EXPECT_EQ(json["volume_m3"], 8 * json["area_m2"].get<double>());
  EXPECT_NEAR(free_space(load(area)).clearance({30, 25, 4}), -20, 1e-9);
}

TEST_F(AreaFiles, AnOriginPutsABoxOnTheEarthForKeepOutsInDegrees) {
  const v1::Mission mission = load(
      "{size: [300, 200], origin: {lat: 47, lon: 8}, keep_out: ["
      "{circle: {center: {lat: 47.001, lon: 8.002}, radius: 5}},"
      "{polygon: [[0, 0], {lat: 47, lon: 8.001}, {lat: 47.001, lon: 8}]}]}",
      {"comms.jammed.0.circle={center: {lat: 47.001, lon: 8.002}, radius: 5}"});
  const FreeSpace free = free_space(mission);
  EXPECT_NEAR(free.clearance({152.11, 111.17, 0}), -5, 0.01);
  EXPECT_FALSE(free.contains({36, 54, 0}));
  EXPECT_TRUE(free.contains({40, 58, 0}));
  EXPECT_NEAR(mission.comms().jammed(0).circle().x(), 152.11, 0.01);
}

TEST_F(AreaFiles, AKeepOutThatWouldLandInTheWrongPlaceIsRefused) {
  const std::string area = file("a.json", polygon(field()));
  EXPECT_THAT(refusal("{size: [9, 9], keep_out: [{file: a.json}]}"),
              HasSubstr("give the area an origin"));
  EXPECT_THAT(refusal(area, {"area.keep_out.0.circle={center: [47.0005, 8.001], radius: 5}"}),
              HasSubstr("for degrees, write {lat: 47.0005, lon: 8.001}"));
  folder_.write("b.json", polygon(box(47, 8, 47.001, 8.001)));
  EXPECT_THAT(refusal(area, {"area.keep_out.0.file=b.json"}), HasSubstr("set swap_axes"));
  EXPECT_NEAR(checked(area, {"area.keep_out.0={file: b.json, swap_axes: true}"})["area_m2"],
              kFieldM2 / 2, 1);
}

TEST_F(AreaFiles, AKeepOutOnTheOtherSideOfTheEarthKeepsNothingOut) {
  folder_.write("b.json", polygon(box(-173, -48, -171, -46)));
  EXPECT_NEAR(area_m2(file("a.json", polygon(field()), "keep_out: [{file: b.json}]")), kFieldM2, 1);
}

TEST_F(AreaFiles, AreasThatCannotBeAreRefused) {
  EXPECT_THAT(refusal(yard_without({{-1, -1, 101, 51}})),
              HasSubstr("area.keep_out: all of the area is kept out"));
  EXPECT_THAT(refusal("{size: [9], keep_out: []}"), HasSubstr("2 or 3 axes"));
  EXPECT_THAT(refusal("{size: [9, 9], crs: local}"), HasSubstr("area.crs: there is no file"));
  EXPECT_THAT(refusal("{size: [9e5, 9e5], origin: {lat: 0, lon: 0}}"),
              HasSubstr("at most 1000 km"));
  EXPECT_THAT(refusal(file("a.json", polygon(field()), "size: [9, 9]")),
              HasSubstr("only one of size or file"));
  EXPECT_THAT(refusal("{file: a.json, origin: {lat: 0, lon: 0}}"), HasSubstr("expected no origin"));
}

TEST_F(AreaFiles, ARosMapGivesItsFreeCellsToAnAreaAndItsOthersToAKeepOut) {
  folder_.write("a.pgm", "P2 3 2 255\n0 254 254\n254 254 254\n");
  const std::string map = file("a.yaml",
                               "image: a.pgm\nresolution: 2\norigin: [1, 1, 0]\nnegate: 0\n"
                               "free_thresh: 0.2\noccupied_thresh: 0.6\n");
  EXPECT_EQ(area_m2(map), 20);
  EXPECT_THAT(load(map).area().lower(), testing::ElementsAre(1, 1));
  EXPECT_EQ(area_m2("{size: [10, 10], keep_out: [" + map + "]}"), 96);
}

}  // namespace
}  // namespace ergoswarm
