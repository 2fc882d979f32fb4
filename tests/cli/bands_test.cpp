#include <nlohmann/json.hpp>

#include "ergoswarm/tests/cli/terminal.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

class Training : public Terminal {
 protected:
  Training() {
    folder_.write("mixed.yaml", R"(duration: 40
area: {size: [100, 100]}
agents:
  - {name: "wide, \"fast\"", max_speed: 10, sensor: {radius: 15}}
  - {name: fine, max_speed: 3, sensor: {radius: 2}}
planner: {modes: 5, iterations: 3}
coordinator: {bands: {file: learned.yaml}}
)");
  }

  const std::string train = "ergoswarm train mixed.yaml -o learned.yaml --targets 20 ";
};

TEST_F(Training, EachFormWritesAFileThatTheMissionLoads) {
  for (const std::string form : {"band", "weights", "curve"}) {
    EXPECT_THAT(succeed(train + "--overwrite --form " + form), HasSubstr("learned"));
    EXPECT_THAT(succeed("ergoswarm check mixed.yaml"), HasSubstr("learned from 20 targets"));
  }
  succeed("ergoswarm sim mixed.yaml -o out");
  EXPECT_GT(nlohmann::json::parse(folder_.read("out/summary.json"))["advised_share"], 0.95);
}

TEST_F(Training, TheNumberOfJobsChangesNothing) {
  const std::string table = succeed(train + "--jobs 1");
  const std::string file = folder_.read("learned.yaml");
  EXPECT_EQ(succeed(train + "--jobs 3 --overwrite"), table);
  EXPECT_EQ(folder_.read("learned.yaml"), file);
}

TEST_F(Training, RefusesBeforeItStarts) {
  expect_refused("ergoswarm train m.yaml -o b.yaml --set planner.method=hedac", "take no bands");
  expect_refused(train + "--form spline", "expected curve, band or weights");
  expect_refused("ergoswarm train mixed.yaml -o learned.yaml --targets 0", "--targets");
  expect_refused("ergoswarm train mixed.yaml -o nowhere/learned.yaml", "a folder that exists");
  expect_refused("ergoswarm train mixed.yaml -o mixed.yaml --overwrite", "that is the mission");
  expect_refused("ergoswarm train mixed.yaml -o m.yaml", "it exists");
}

TEST_F(Training, ComparesEveryRuleAndTheMissionsOwnOnTheSameTargets) {
  succeed(train);
  const nlohmann::json rows = nlohmann::json::parse(
      succeed("ergoswarm compare mixed.yaml --targets 3 --bands learned.yaml --json"))["rows"];
  std::vector<std::string> names;
  for (const nlohmann::json& row : rows) {
    names.push_back(row["bands"]);
    EXPECT_EQ(row["targets"].size(), 3);
    EXPECT_GT(row["target_seen"], 0);
  }
  ASSERT_THAT(names, testing::ElementsAre("none", "random", "reversed", "auto", "the mission's",
                                          "learned.yaml"));
  EXPECT_EQ(rows[4]["targets"], rows[5]["targets"]);
  EXPECT_NE(rows[0]["targets"], rows[3]["targets"]);
}

}  // namespace
}  // namespace ergoswarm
