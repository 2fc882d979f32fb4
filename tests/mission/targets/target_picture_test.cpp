#include <numeric>
#include <random>

#include "ergoswarm/tests/mission/targets/raster_files.h"
#include "ergoswarm/tests/mission/targets/target_files.h"

namespace ergoswarm {
namespace {

using namespace std::string_literals;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

using PictureTarget = TargetFiles;
using ArrayTarget = TargetFiles;

TEST_F(PictureTarget, ALopsidedPictureLandsItsMassInTheRightCorner) {
  const std::string png = png_file(3, 8, kPngGrey, {{0, 0, 255}, {0, 0, 0}});
  EXPECT_THAT(centroid_of("a.png", png), IsWithin(1e-9, 250, 150));
  EXPECT_THAT(centroid_of("a.pgm", pgm_file({"##.", "###"})), IsWithin(1e-9, 250, 150));
  EXPECT_THAT(centroid_of("a.jpg", jpeg_file({"##.", "###"})), IsWithin(1, 250, 150));
  EXPECT_THAT(centroid_of("a.tif", TiffFile{3, 2, {0, 0, 1, 0, 0, 0}}.bytes()),
              IsWithin(1e-9, 250, 150));
  EXPECT_EQ(layer_of("a.png", png).source(),
            "a.png: PNG picture, 3 x 2 cells, bright is mass, stretched over the area, first row "
            "north");
}

TEST_F(PictureTarget, OriginSaysWhereTheFirstRowIsInAnyOfItsSpellings) {
  const std::string png = png_file(1, 8, kPngGrey, {{7}, {0}});
  for (const std::string word : {"south", "lower", "bottom"}) {
    EXPECT_THAT(cells_of("a.png", png, "origin: " + word), ElementsAre(7, 0));
  }
  for (const std::string word : {"north", "upper", "top"}) {
    EXPECT_THAT(cells_of("a.png", png, "origin: " + word), ElementsAre(0, 7));
  }
}

TEST_F(PictureTarget, MassIsLumaTimesOpacityAndInvertTakesTheDark) {
  const std::string png =
      png_file(4, 8, kPngRgba, {{100, 0, 0, 255, 0, 100, 0, 255, 255, 255, 255, 51, 0, 0, 0, 0}});
  EXPECT_THAT(cells_of("a.png", png), Pointwise(DoubleNear(1e-9), {29.9, 58.7, 51.0, 0.0}));
  EXPECT_THAT(cells_of("a.png", png, "invert: true"),
              Pointwise(DoubleNear(1e-9), {225.1, 196.3, 0.0, 0.0}));
  EXPECT_THAT(cells_of("a.png", png, "band: 2"), ElementsAre(0, 100, 51, 0));
}

TEST_F(PictureTarget, ReadsPalettesEveryDepthAndTransparentColours) {
  const std::string palette =
      png_chunk("PLTE", "\xC8\xC8\xC8\0\0\0\xFF\xFF\xFF"s) + png_chunk("tRNS", "\xFF\xFF\0"s);
  EXPECT_THAT(cells_of("a.png", png_file(3, 8, kPngPalette, {{0, 1, 2}}, palette)),
              ElementsAre(200, 0, 0));
  EXPECT_THAT(cells_of("a.png", png_file(2, 16, kPngGrey, {{1, 0, 255, 255}}), "invert: true"),
              ElementsAre(65535 - 256, 0));
  EXPECT_THAT(cells_of("a.png", png_file(3, 1, kPngGrey, {{0b10100000}}), "invert: true"),
              ElementsAre(0, 1, 0));
  EXPECT_THAT(cells_of("a.png", png_file(2, 8, kPngGreyAlpha, {{9, 255, 9, 0}})),
              ElementsAre(9, 0));
  // Only white is transparent, not every colour with a full channel.
  const std::string clear_white = png_chunk("tRNS", "\0\xFF\0\xFF\0\xFF"s);
  EXPECT_THAT(cells_of("a.png", png_file(2, 8, kPngRgb, {{255, 0, 0, 255, 255, 255}}, clear_white)),
              Pointwise(DoubleNear(1e-9), {0.299 * 255, 0.0}));
}

TEST_F(PictureTarget, APhotographIsTurnedAsItsExifTagSays) {
  // Where each orientation, from 1, shows the end of the first row.
  const std::vector<Spot> shown_at = {{250, 150},       {50, 150},       {50, 50},
                                      {250, 50},        {75, 100.0 / 3}, {225, 100.0 / 3},
                                      {225, 500.0 / 3}, {75, 500.0 / 3}};
  for (int code = 1; code <= 8; ++code) {
    EXPECT_THAT(centroid_of("a.jpg", jpeg_file({"##.", "###"}, code)),
                IsWithin(1, shown_at[code - 1].x(), shown_at[code - 1].y()))
        << code;
  }
}

TEST_F(PictureTarget, AWorldFileGivesItAPositionAndNothingIsWrittenBesideIt) {
  folder.write("a.pgw", "10\n0\n0\n-10\n105\n55\n");
  EXPECT_THAT(centroid_of("a.png", png_file(3, 8, kPngGrey, {{0, 0, 255}, {0, 0, 0}})),
              IsWithin(0.01, 125, 55));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST_F(PictureTarget, NamesTheCauseOfWhatItCannotUse) {
  const std::string png = png_file(2, 8, kPngGrey, {{0, 0}, {0, 0}});
  EXPECT_THAT(refusal_of("a.png", png),
              HasSubstr("target.0.file: a.png: no mass inside the area: every cell there is 0"));
  EXPECT_THAT(refusal_of("a.png", png, "band: 2"), HasSubstr("expected `band` of at most 1"));
  EXPECT_THAT(refusal_of("a.png", png, "property: p"), HasSubstr("`property` does not apply"));
  EXPECT_THAT(refusal_of("a.png", png, "invrt: true"), HasSubstr("did you mean invert?"));
  EXPECT_THAT(refusal_of("a.png", png.substr(0, png.size() - 24)), HasSubstr("is damaged"));
  const std::string jpeg = jpeg_file({".#.#.#.#", "#.#.#.#."});
  EXPECT_THAT(refusal_of("a.jpg", jpeg.substr(0, jpeg.size() - 9)), HasSubstr("is damaged"));
  EXPECT_THAT(refusal_of("a.tif", "<VRTDataset rasterXSize='1' rasterYSize='1'/>"),
              HasSubstr("cannot be read as GTiff"));
  EXPECT_THAT(refusal_of("a.tif", TiffFile{90'000, 90'000, {1}}.bytes()),
              HasSubstr("the limits are 400 million"));
}

TEST_F(ArrayTarget, ALopsidedArrayLandsItsMassInTheRightCorner) {
  const std::string npy = npy_file("<f8", "(2, 3)", native_bytes<double>({0, 0, 1, 0, 0, 0}));
  EXPECT_THAT(centroid_of("a.npy", npy), IsWithin(1e-9, 250, 50));
  EXPECT_THAT(centroid_of("a.npy", npy, "origin: upper"), IsWithin(1e-9, 250, 150));
}

TEST_F(ArrayTarget, ReadsEveryPlainTypeInEitherByteOrder) {
  const std::vector<std::pair<std::string, std::uint64_t>> threes = {{"u1", 3},
                                                                     {"u2", 3},
                                                                     {"u4", 3},
                                                                     {"u8", 3},
                                                                     {"i1", 3},
                                                                     {"i2", 3},
                                                                     {"i4", 3},
                                                                     {"i8", 3},
                                                                     {"f2", 0x4200},
                                                                     {"f4", 0x40400000},
                                                                     {"f8", 0x4008ULL << 48}};
  for (const auto& [type, bits] : threes) {
    const std::string big = big_endian_bytes(bits, type[1] - '0');
    EXPECT_THAT(cells_of("a.npy", npy_file(">" + type, "(1, 1)", big)), ElementsAre(3)) << type;
    EXPECT_THAT(cells_of("a.npy", npy_file("<" + type, "(1, 1)", {big.rbegin(), big.rend()})),
                ElementsAre(3));
  }
  EXPECT_THAT(cells_of("a.npy", npy_file("|b1", "(1, 2)", "\1\0"s)), ElementsAre(1, 0));
  EXPECT_THAT(cells_of("a.npy", npy_file("|i1", "(1, 2)", "\xFF\2")), ElementsAre(0, 2));
}

TEST_F(ArrayTarget, ReadsFortranOrderAndEveryHeaderVersion) {
  for (const int version : {1, 2, 3}) {
    EXPECT_THAT(cells_of("a.npy", npy_file("|u1", "(2, 3)", "\1\4\2\5\3\6", true, version)),
                ElementsAre(1, 2, 3, 4, 5, 6));
  }
}

TEST_F(ArrayTarget, CellsThatAreNegativeOrNotFiniteHaveNoMassEvenWhenInverted) {
  const std::string npy = npy_file("<f8", "(1, 5)", native_bytes<double>({NAN, HUGE_VAL, 1, 4, 0}));
  EXPECT_THAT(cells_of("a.npy", npy), ElementsAre(0, 0, 1, 4, 0));
  EXPECT_THAT(cells_of("a.npy", npy, "invert: true"), ElementsAre(0, 0, 3, 0, 4));
}

TEST_F(ArrayTarget, TakesAsManyAxesAsTheAreaHas) {
  const std::string cube = npy_file("|u1", "(2, 3, 4)", std::string(20, '\0') + "\1\0\0\0"s);
  const std::string line = npy_file("|u1", "(3,)", "\0\0\1"s);
  EXPECT_THAT(refusal_of("a.npy", cube), HasSubstr("(2, 3, 4), but the area has 2 axes; expected "
                                                   "as many, or `band`"));
  EXPECT_THAT(refusal_of("a.npy", line), HasSubstr("its shape is (3), but the area has 2 axes"));
  EXPECT_THAT(centroid_of("a.npy", cube, "band: 2"), IsWithin(1e-9, 37.5, 500.0 / 3));
  EXPECT_THAT(cells_of("a.npy", npy_file("|u1", "(1, 2, 2, 1)", "\1\2\3\4")),
              ElementsAre(1, 2, 3, 4));
  set_size({40, 30, 20});
  EXPECT_EQ(centroid_of("a.npy", cube), Point(5, 25, 15));
  EXPECT_EQ(centroid_of("a.npy", npy_file("|u1", "(1, 2)", "\0\1"s)), Point(30, 15, 10));
  set_size({60});
  EXPECT_EQ(centroid_of("a.npy", line).x(), 50);
}

TEST_F(ArrayTarget, ATallArrayOfPairsIsPoints) {
  std::vector<double> pairs;
  for (int i = 0; i < 21; ++i) pairs.insert(pairs.end(), {200.0 + i, 50.0 - i});
  const std::string npy = npy_file("<f8", "(21, 2)", native_bytes(pairs));
  EXPECT_THAT(centroid_of("a.npy", npy), IsWithin(0.01, 210, 40));
  EXPECT_THAT(layer_of("a.npy", npy, "as: grid").grid().cells(), ElementsAre(2, 21));
}

TEST_F(ArrayTarget, ALargeArrayIsMadeCoarserAndKeepsItsMassAndCentroid) {
  constexpr int kColumns = 901;
  constexpr int kRows = 703;
  std::mt19937 random(3);
  std::vector<std::uint8_t> values(kColumns * kRows);
  Spot moment = Spot::Zero();
  for (int spot = 0; spot < 500; ++spot) {
    const size_t column = random() % kColumns;
    const size_t row = random() % (kRows / 3);
    ++values[row * kColumns + column];
    moment += Spot((column + 0.5) * 300 / kColumns, (row + 0.5) * 200 / kRows) / 500;
  }
  const std::string npy = npy_file("|u1", "(703, 901)", native_bytes(values));
  const std::vector<double> cells = cells_of("a.npy", npy);
  EXPECT_THAT(cells.size(), testing::AllOf(testing::Gt(250'000), testing::Le(512 * 512)));
  EXPECT_NEAR(std::reduce(cells.begin(), cells.end()), 500, 1e-9);
  EXPECT_THAT(centroid_of("a.npy", npy), IsWithin(0.02, moment.x(), moment.y()));
}

TEST_F(ArrayTarget, NamesTheCauseOfWhatItCannotUse) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {npy_file("<c8", "(1, 1)", "12345678"), "its elements are 'c8'"},
      {npy_file("|O", "(1, 1)", "pickle"), "its elements are 'O'"},
      {npy_file("<f8", "(0, 3)", ""), "an axis has the length '0'"},
      {npy_file("|u1", "(2, 3)", "12345"), "it ends after 5 values"},
      {npy_file("|u1", "(4294967296, 4294967296)", "1"), "it ends after 1 values"},
      {npy_file("|u1", "(1, 1)", "1").substr(0, 30), "it ends within its header"},
      {"PK\3\4", "expected a file from numpy.save"},
  };
  for (const auto& [bytes, cause] : cases)
    EXPECT_THAT(refusal_of("a.npy", bytes), HasSubstr(cause));
}

}  // namespace
}  // namespace ergoswarm
