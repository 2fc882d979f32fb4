#include <nlohmann/json.hpp>

#include "ergoswarm/tests/cli/terminal.h"

namespace ergoswarm {
namespace {

using Rescue = Terminal;

TEST_F(Rescue, KeepsEveryPromiseWithAllFeaturesAndFaultsAtOnce) {
  std::filesystem::copy(ERGOSWARM_SOURCE_DIR "/examples/rescue", folder_.path());
  EXPECT_THAT(succeed("ergoswarm check rescue.yaml"), testing::Not(testing::HasSubstr("warning")));
  succeed("ergoswarm sim rescue.yaml -o out");
  const nlohmann::json summary = nlohmann::json::parse(folder_.read("out/summary.json"));

  EXPECT_EQ(summary["separation"]["violations"], 0);
  EXPECT_EQ(summary["clearance"]["violations"], 0);
  EXPECT_GE(summary["energy"]["charges"], 5);
  EXPECT_EQ(summary["energy"]["under_reserve_s"], 0);
  for (const auto& station : summary["energy"]["stations"]) EXPECT_EQ(station["overbooked_s"], 0);
  EXPECT_GT(summary["search"]["probability_seen"], 0.75);
  EXPECT_EQ(summary["replaced_tasks"].size(), 1);
  EXPECT_THAT(summary["advised_share"].get<double>(), testing::DoubleNear(0.85, 0.1));
}

TEST_F(Rescue, SimWarnsOfAWitnessWithLatitudeAndLongitudeSwapped) {
  std::filesystem::copy(ERGOSWARM_SOURCE_DIR "/examples/rescue", folder_.path());
  EXPECT_THAT(
      succeed("ergoswarm sim rescue.yaml -o out --set duration=1 --set events=null "
              "--set 'target.1={gaussian: {mean: {lat: 8.21, lon: 46.61}, sigma: 60}}' 2>&1"),
      testing::HasSubstr("warning: not in the area: target.1;\n  see that lat and lon"));
}

}  // namespace
}  // namespace ergoswarm
