#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/mission/model/text/text_encoding.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

using std::numbers::pi;
using std::numbers::sqrt2;

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST(TextEncoding, DecodesUtf16OfEitherOrderWithOrWithoutAMark) {
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(to_utf8(utf16(u"name: é一😀\r\n", big_endian)), "name: é一😀\n");
    EXPECT_EQ(to_utf8(utf16(u"\uFEFF山", big_endian)), "山");
  }
}

TEST(TextEncoding, ReplacesBrokenUtf16) {
  EXPECT_EQ(to_utf8(utf16(u"abc\xD800z", false) + 'x'), "abc\uFFFDz\uFFFD");
}

TEST(TextEncoding, DropsTheMarkAndCrlfAndKeepsEveryOtherByte) {
  EXPECT_EQ(to_utf8("\xEF\xBB\xBFx\r\ny\rz\xE9\r"), "x\ny\rz\xE9\r");
  EXPECT_EQ(to_utf8(std::string(8, '\0')), std::string(8, '\0'));
  EXPECT_EQ(to_utf8(""), "");
}

TEST(Timeline, RoundsTimesToTheNearestStep) {
  const v1::Mission mission = small_mission({"duration=0.3"});
  EXPECT_EQ(last_step(mission), 3);
  EXPECT_EQ(step_at(mission, 0.14), 1);
  EXPECT_EQ(step_at(mission, 0.16), 2);
  EXPECT_EQ(step_at(mission, time_of(mission, 99'999'999)), 99'999'999);
}

TEST(Timeline, HasUpToAHundredStatusStepsWithTheLastAmongThem) {
  for (const std::int64_t steps : {1, 7, 100, 1234}) {
    const v1::Mission mission = small_mission({"time_step=1", "duration=" + std::to_string(steps)});
    std::int64_t reports = 0;
    for (std::int64_t step = 0; step <= steps; ++step) reports += is_status_step(mission, step);
    EXPECT_EQ(reports, std::min<std::int64_t>(steps, 100));
    EXPECT_TRUE(is_status_step(mission, steps));
  }
}

TEST(Timeline, KnowsWhoJoinsLate) {
  const v1::Mission mission =
      small_mission({"events=[{at: 5, join: relay}, {at: 6, kill: scout}]"});
  EXPECT_TRUE(joins_late(mission, 3));
  EXPECT_FALSE(joins_late(mission, 0));
  EXPECT_EQ(describe(mission, mission.events(0)), "relay-1 joined");
}

TEST(Geometry, BuildsTheBasisOnTheArea) {
  const Basis basis = planning_basis(small_mission({"planner.modes=[6, 4]"}));
  EXPECT_EQ(basis.box().dimensions, 2);
  EXPECT_EQ(basis.box().upper, Point(200, 100, 0));
  EXPECT_EQ(basis.size(), 24);
}

TEST(Geometry, SumsLayersByWeight) {
  const v1::Mission mission =
      small_mission({"target=[{samples: [[50, 0]], weight: 3}, {uniform: {}}]"});
  const Basis basis = planning_basis(mission);
  const Coefficients target = target_coefficients(mission, basis);
  EXPECT_NEAR(target[0], 1, 1e-12);
  EXPECT_NEAR(target[basis.index(1, 0)], 0.75 * sqrt2 * std::cos(pi / 4), 1e-12);
  EXPECT_NEAR(target[basis.index(0, 1)], 0.75 * sqrt2, 1e-12);
}

TEST(Geometry, CountsOnlyThePartOfAGaussianInsideTheArea) {
  const v1::Mission mission = small_mission({"target.0.gaussian={mean: [0, 0], sigma: 5}"});
  EXPECT_NEAR(layer_coefficients(mission.target(0), planning_basis(mission))[0], 0.25, 1e-9);
}

TEST(Geometry, RefusesALayerOfAnUnknownKind) {
  EXPECT_THROW(static_cast<void>(layer_coefficients({}, planning_basis(small_mission()))),
               std::invalid_argument);
}

}  // namespace
}  // namespace ergoswarm
