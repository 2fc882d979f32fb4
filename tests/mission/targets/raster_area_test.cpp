#include <numbers>
#include <random>
#include <set>

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/geo/projection.h"
#include "ergoswarm/mission/load/raster/cell_outline.h"
#include "ergoswarm/mission/load/raster/outline.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/tests/mission/targets/raster_files.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;
using testing::UnorderedElementsAre;

double signed_ring_area(const Ring& ring) {
  double twice = 0;
  for (size_t i = 0; i < ring.size(); ++i) twice += cross(ring[i], ring[(i + 1) % ring.size()]);
  return twice / 2;
}

class RasterArea : public testing::Test {
 protected:
  static constexpr std::string_view kMap = "image: map.pgm\nresolution: 0.5\n";
  static constexpr std::string_view kUsual = "origin: [0, 0, 0]\nfree_thresh: 0.196\n";

  Shapes map_of(const std::string& picture, std::string_view keys = kUsual,
                MapCells wanted = MapCells::kFree) {
    folder.write("map.pgm", picture);
    return read_raster_area(folder.write("map.yaml", std::string(kMap).append(keys)), {}, wanted);
  }

  double cells_in(const std::string& picture, const std::string& keys,
                  MapCells wanted = MapCells::kFree) {
    double area = 0;
    for (const auto& polygon : map_of(picture, "origin: [0, 0, 0]\n" + keys, wanted).polygons) {
      for (const Ring& ring : polygon.rings) area += signed_ring_area(ring);
    }
    return 4 * area;
  }

  std::string refusal_of(std::string_view name, std::string_view bytes) {
    try {
      (void)read_raster_area(folder.write(name, bytes));
    } catch (const BadInput& error) {
      return error.what();
    }
    return "";
  }

  ScratchFolder folder;
};

TEST_F(RasterArea, ALopsidedMapKeepsItsFreeCellsInTheRightCorner) {
  const Shapes shapes =
      map_of(pgm_file({"##?..", "###??", "#####"}), "origin: [-10, 20, 0]\nfree_thresh: 0.196\n");
  ASSERT_EQ(shapes.polygons.size(), 1);
  EXPECT_EQ(shapes.crs, "");
  EXPECT_THAT(
      shapes.polygons[0].rings.at(0),
      UnorderedElementsAre(Spot(-8.5, 21), Spot(-7.5, 21), Spot(-7.5, 21.5), Spot(-8.5, 21.5)));
}

TEST_F(RasterArea, YawTurnsTheMapAnticlockwiseAboutItsOrigin) {
  const Shapes shapes =
      map_of(pgm_file({"###", "##."}), "origin: [1, 2, 1.5707963267949]\nfree_thresh: 0.2\n");
  Spot centre = Spot::Zero();
  for (const Spot& corner : shapes.polygons.at(0).rings.at(0)) centre += corner / 4;
  EXPECT_NEAR((centre - Spot(0.75, 3.25)).norm(), 0, 1e-9);
}

TEST_F(RasterArea, ThresholdsNegateAndModeDecideWhatIsFree) {
  const std::string picture = pgm_file({".??####"});
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.196"), 1);
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.25"), 3);
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.25\nnegate: 1"), 4);
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.25\nnegate: true"), 4);
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.196", MapCells::kNotFree), 6);
  EXPECT_EQ(cells_in("P2 4 1 255 0 10 100 255", "free_thresh: 0.25\nmode: raw"), 2);
  // White is what the header says, and a cell on the threshold is unknown.
  EXPECT_EQ(cells_in("P2 4 1 100 100 81 80 0", "free_thresh: 0.2"), 2);
  EXPECT_EQ(cells_in(std::string("P5 2 1 65535\n\xFF\x00\x00\xFF", 17), "free_thresh: 0.2"), 1);
}

TEST_F(RasterArea, AColourCountsAsTheMeanOfItsChannelsAndAClearPixelAsUnknown) {
  // Yellow is bright to the eye, but its mean is only 170.
  const std::string picture =
      png_file(4, 8, kPngRgba,
               {{255, 255, 0, 255, 255, 255, 255, 255, 255, 255, 255, 200, 255, 255, 255, 0}});
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.25"), 2);
  EXPECT_EQ(cells_in(picture, "free_thresh: 0.25\nmode: scale"), 1);
}

TEST_F(RasterArea, CellsThatMeetAtACornerAreApartAndHolesStayHoles) {
  EXPECT_EQ(map_of(pgm_file({".#", "#."})).polygons.size(), 2);
  const Shapes room = map_of(pgm_file({"....", ".#..", "..#.", "...#"}));
  ASSERT_EQ(room.polygons.size(), 1);
  std::vector<double> areas;
  for (const Ring& ring : room.polygons[0].rings) areas.push_back(4 * signed_ring_area(ring));
  EXPECT_THAT(areas, testing::ElementsAre(15, -1, -1));
}

TEST(CellOutline, EnclosesExactlyTheMarkedCellsOfRandomMapsWithSimpleRings) {
  constexpr int kColumns = 13;
  constexpr int kRows = 9;
  std::mt19937 random(5);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<bool> marked(kColumns * kRows);
    for (auto&& cell : marked) cell = random() % 100 < 40U + trial / 4;
    std::vector<Ring> all;
    const auto groups = outline_cells(marked, kColumns, 10'000).value();
    for (const std::vector<Ring>& group : groups) {
      for (const Ring& ring : group) {
        ASSERT_EQ(signed_ring_area(ring) > 0, &ring == group.data());
        std::set<std::pair<double, double>> seen;
        for (size_t i = 0; i < ring.size(); ++i) {
          ASSERT_TRUE(seen.emplace(ring[i].x(), ring[i].y()).second);
          ASSERT_NE(
              cross(ring[(i + 1) % ring.size()] - ring[i], ring[(i + 2) % ring.size()] - ring[i]),
              0);
        }
        all.push_back(ring);
      }
    }
    EXPECT_EQ(enclosed_shares(all, {2, Point::Zero(), {kColumns, kRows, 0}}, kColumns, kRows),
              std::vector<double>(marked.begin(), marked.end()));
  }
  EXPECT_FALSE(outline_cells({true, false, true}, 3, 7).has_value());
}

TEST_F(RasterArea, AMapReadsTheSameInUtf16WithWindowsLineEnds) {
  std::string utf16 = "\xFF\xFE";
  for (const char letter : std::string(kMap) + std::string(kUsual)) {
    if (letter == '\n') utf16 += {'\r', '\0'};
    utf16 += {letter, '\0'};
  }
  const Shapes plain = map_of(pgm_file({"#..", "##."}));
  EXPECT_EQ(read_raster_area(folder.write("other.YAML", utf16)).polygons.at(0).rings,
            plain.polygons.at(0).rings);
}

TEST_F(RasterArea, ARasterStandsForItsExtentInItsOwnCoordinates) {
  const auto grid =
      folder.write("grid.txt", "NROWS 1\nNCOLS 2\nCELLSIZE 10\nXLLCENTER 0\nYLLCENTER 100\n1 2\n");
  ASSERT_TRUE(is_raster_area(grid));
  const Shapes plain = read_raster_area(grid);
  EXPECT_EQ(plain.crs, "");
  EXPECT_THAT(plain.polygons.at(0).rings.at(0),
              UnorderedElementsAre(Spot(-5, 95), Spot(15, 95), Spot(15, 105), Spot(-5, 105)));

  const TiffFile tiff{2, 1, {1, 2}, {500'000, 4'000'000, 30, 20}, 32633};
  const Shapes projected = read_raster_area(folder.write("a.tif", tiff.bytes()));
  EXPECT_THAT(crs_name(projected.crs), HasSubstr("EPSG:32633"));
  EXPECT_NEAR(signed_ring_area(projected.polygons.at(0).rings.at(0)), 1200, 0.01);
  EXPECT_FALSE(is_raster_area(folder.write("a.geojson", "{}")));
}

TEST_F(RasterArea, NamesTheCauseOfWhatItCannotUse) {
  const std::string map = std::string(kMap).append(kUsual);
  EXPECT_THAT(refusal_of("map.yaml", map), HasSubstr("line 1: image: got \"map.pgm\"; expected"));
  EXPECT_THAT(refusal_of("map.pgm", pgm_file({"##"})), HasSubstr("give area.size"));
  EXPECT_THAT(refusal_of("a.npy", npy_file("|u1", "(1,)", "a")), HasSubstr("give area.size"));
  EXPECT_THAT(refusal_of("map.yaml", map), HasSubstr("no cell of the map is free"));
  EXPECT_THAT(refusal_of("map.yaml", "duration: 3"), HasSubstr("it has no image"));
  EXPECT_THAT(refusal_of("map.yaml", map + "mode: binary"), HasSubstr("trinary, scale or raw"));
  folder.write("map.pgm", "P5 7000 7000 255\nab");
  EXPECT_THAT(refusal_of("map.yaml", map), HasSubstr("map.pgm: it has fewer pixels than its"));
  folder.write("map.pgm", "P5 900000 900000 255\nab");
  EXPECT_THAT(refusal_of("map.yaml", map), HasSubstr("the limits are 64 million in all"));
}

}  // namespace
}  // namespace ergoswarm
