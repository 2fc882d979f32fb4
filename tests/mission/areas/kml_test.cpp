#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

TEST_F(AreaFiles, KmlLoadsWithSpacesInsideItsTuples) {
  for (const char* tuples : {"8, 47 8.002, 47 8.002, 47.001 8, 47.001 8, 47",
                             "\n\t8 , 47 , 5\n\t8.002 ,47, 5\n\t8.002,\n47.001,5 8,47.001,5\n",
                             "<![CDATA[8,47 8.002,47]]> <!-- a --> 8.002,47.001 8,47.001"}) {
    EXPECT_NEAR(area_m2(file("a.kml", kml(placemark(tuples)))), kFieldM2, 1) << tuples;
  }
}

TEST_F(AreaFiles, KmlWhoseTuplesCannotBeToldApartSaysWhere) {
  for (const char* tuples : {"8 47 8.002 47 8 47.001", "8,0,47,0 8,002,47,0 8,0,47,001"}) {
    EXPECT_THAT(refusal(file("a.kml", kml(placemark(tuples)))),
                HasSubstr("line 3 has the coordinates 8"));
  }
}

TEST_F(AreaFiles, KmlLosesNoRingInSilence) {
  const auto ring = [](std::string_view tuples) {
    return fmt::format("<LinearRing><coordinates>{}</coordinates></LinearRing>", tuples);
  };
  const std::string outer =
      "<Polygon><outerBoundaryIs>" + ring("0,0 9,0 9,9 0,9") + "</outerBoundaryIs>";
  const std::string holes = "<innerBoundaryIs>" + ring("1,1 3,1 1,3") + ring("5,5 7,5 5,7") +
                            "</innerBoundaryIs></Polygon>";
  EXPECT_EQ(area_m2(file("a.kml",
                         "<kml><Placemark>" + outer + holes + "</Placemark>" +
                             placemark("9,0 11,0 9,1") + "</kml>",
                         "crs: local")),
            81 - 2 - 2 + 1);
  EXPECT_THAT(
      refusal(file("a.kml", kml("<Placemark>" + outer + holes + outer + "</Polygon></Placemark>"))),
      HasSubstr("only 1 of its 4 rings and lines"));
}

TEST_F(AreaFiles, KmlWithOnlyALineLoadsIfTheLineIsClosedOrMayBe) {
  const auto path = [](std::string_view tuples) {
    return kml(fmt::format(
        "<Placemark><LineString><coordinates>{}</coordinates></LineString></Placemark>", tuples));
  };
  EXPECT_NEAR(area_m2(file("a.kml", path(kFieldTuples))), kFieldM2, 1);
  EXPECT_THAT(refusal(file("a.kml", path("8,47 8.002,47 8.002,47.001 8,47.001"))),
              HasSubstr("no area, only 1 line; expected a polygon, or close_lines: true"));
  EXPECT_NEAR(area_m2("{file: a.kml, close_lines: true}"), kFieldM2, 1);
}

}  // namespace
}  // namespace ergoswarm
