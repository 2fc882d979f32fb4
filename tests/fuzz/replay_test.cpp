#include <filesystem>
#include <ostream>

#include <gtest/gtest.h>

#include "ergoswarm/mission/model/table/text_file.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {

std::ostream& operator<<(std::ostream& stream, const Target& target) {
  return stream << target.name;
}

namespace {

using Replay = testing::TestWithParam<Target>;

// A seed that is refused would leave the fuzzer at the door.
TEST_P(Replay, TakesItsSeedsAndSurvivesItsFinds) {
  const Target& target = GetParam();
  for (const std::string& seed : target.seeds())
    EXPECT_TRUE(target.feed(seed)) << testing::PrintToString(seed);
  EXPECT_FALSE(target.feed("A\x0A\x03???"));

  const auto finds = std::filesystem::path(ERGOSWARM_SOURCE_DIR) / "tests/fuzz/finds" / target.name;
  if (!exists(finds)) return;
  for (const std::filesystem::path& find : std::filesystem::directory_iterator(finds)) {
    SCOPED_TRACE(find);
    EXPECT_EQ(target.feed(read_whole_file(find, 1 << 16, "a find")), find.extension() == ".taken");
  }
}

INSTANTIATE_TEST_SUITE_P(Targets, Replay, testing::ValuesIn(all_targets()),
                         testing::PrintToStringParamName());

TEST(MissionTarget, LoadsNoPathWithASlash) {
  const auto loads = [](const std::string& file) {
    return mission_target().feed(
        "Aduration: 1\narea: {size: [50]}\nagents: [{max_speed: 1}]\ntarget: [{file: " + file +
        "}]");
  };
  EXPECT_TRUE(loads("points.csv"));
  EXPECT_FALSE(loads("./points.csv"));
  EXPECT_FALSE(loads(R"(".\x2Fpoints.csv")"));
}

}  // namespace
}  // namespace ergoswarm::fuzz
