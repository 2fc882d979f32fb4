#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/model/search/drifters.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/tests/mission/refusals.h"
#include "ergoswarm/tests/mission/targets/raster_files.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

std::vector<std::string> in_a_search(std::vector<std::string> settings = {}) {
  settings.insert(settings.begin(),
                  {"search={}", "agents.0.sensor={radius: 4}", "agents.1.sensor={radius: 8}"});
  return settings;
}

v1::Mission search_mission(std::vector<std::string> settings = {}) {
  return small_mission(in_a_search(std::move(settings)));
}

TEST(SearchKeys, DefaultsFollowFromTheNarrowestSensorAndTheLink) {
  const v1::Mission mission = search_mission();
  EXPECT_EQ(mission.planner().method(), "forage");
  EXPECT_THAT(mission.planner().modes(), testing::ElementsAre(50, 25));
  EXPECT_EQ(mission.comms().period_s(), 2);
  EXPECT_LT(search_mission({"comms.bandwidth=3000"}).planner().modes(0), 30);
  EXPECT_EQ(search_mission({"planner.modes=12"}).planner().modes(0), 12);
  EXPECT_THAT(describe_mission(search_mission({"search.drift=[0.3, 0.4]"})),
              testing::HasSubstr("drifts at 0.5 m/s"));
}

TEST(SearchKeys, ADriftThatOutrunsEveryAgentDrawsAWarning) {
  const auto says_outrun = testing::HasSubstr("may outrun the team");
  EXPECT_THAT(describe_mission(search_mission({"search.drift=[30, 40]"})), says_outrun);
  EXPECT_THAT(describe_mission(search_mission({"search.drift=[0.3, 0.4]"})),
              testing::Not(says_outrun));
}

TEST(SearchKeys, NoFindIsMadeUpBesideARealDetectorOrVehicle) {
  EXPECT_EQ(search_mission().search().hidden(), 1);
  for (const std::string key : {"sensor.detector", "vehicle.bridge"})
    EXPECT_EQ(search_mission({"agents.1." + key + "=tcp://127.0.0.1:7700"}).search().hidden(), 0);
}

TEST(SearchKeys, TheResolvedMissionGivesTheSameAgain) {
  for (const std::string search : {"search={drift: [1, 2], stale: 9, hidden: [[5, 5]]}",
                                   "search.localize={}", "planner.method=hedac"}) {
    const auto [mission, resolved] =
        parse_mission(kSmallMission, "small.yaml", {.settings = in_a_search({search})});
    EXPECT_EQ(parse_mission(resolved, "again.yaml", {}).mission.SerializeAsString(),
              mission.SerializeAsString());
  }
}

TEST(SearchKeys, WhatCannotWorkIsRefusedWithTheReason) {
  expect_refusals(
      {{"agents.1.sensor=null", "agents.1.sensor: missing; expected a sensor for every agent"},
       {"area.size=[200, 100, 50]", "expected an area with two axes"},
       {"search.hidden=33", "32"},
       {"search.hidden=[[500, 5]]", "a place in the area"},
       {"search.leeway=0.03", "expected a `wind`"},
       {"search={localize: {}, drift: [1, 0]}", "a target that keeps still"},
       {"search.localize.false_alarm=1", "less than the detection"},
       {"planner.source=hot", "deficit or exponential"},
       {"planner.align=true", "keep the area's axes"},
       {"coordinator.bands=auto", "expected none"},
       {"agents.0.sensor.detector=tcp://127.0.0.1:7700", "an address for each member"}},
      in_a_search());
  expect_refusals(
      {{"agents.1.sensor={radius: 4, detector: 'tcp://127.0.0.1:7700'}", "add `search: {}`"}});
}

TEST(SearchKeys, ADriftIsReadFromEitherKindOfRaster) {
  const ScratchFolder folder;
  // In the north it runs east, and in the south it runs south.
  const TiffFile tiff{.rows = 2, .values = {2, 0, 0, -1}, .place = {0, 100, 200, 50}, .bands = 2};
  for (const auto& file :
       {folder.write("flow.tif", tiff.bytes()),
        folder.write("flow.npy",
                     npy_file("<f4", "(2, 3, 2)",
                              native_bytes<float>({0, -1, 0, -1, 0, -1, 2, 0, 2, 0, 2, 0})))}) {
    const v1::Mission mission = search_mission(
        {"search.drift.file=" + file.string(), "search.leeway=0.1", "wind.velocity=[0, 1]"});
    const search::Current current = current_of(mission).value();
    EXPECT_LT((current.at({100, 90}) - Spot(2, 0.1)).norm(), 1e-5) << file;
    EXPECT_LT((current.at({100, 10}) - Spot(0, -0.9)).norm(), 1e-5) << file;
  }
  const v1::Mission upturned = search_mission(
      {"search.drift.file=" + (folder / "flow.tif").string(), "search.drift.origin=south"});
  EXPECT_LT((current_of(upturned)->at({100, 10}) - Spot(2, 0)).norm(), 1e-5);
  const std::string flat =
      "search.drift.file=" +
      folder.write("flat.npy", npy_file("<f4", "(2, 2)", native_bytes<float>({1, 1, 1, 1})))
          .string();
  expect_refusals({{flat.c_str(), "(rows, columns, 2)"}}, in_a_search());
}

TEST(Drifters, MoveWithTheDriftAndSpreadAsItsDiffusivitySays) {
  const Drifters drifters = Drifters::standing_for_prior(
      search_mission({"target=[{gaussian: {mean: [50, 50], sigma: 3}}]",
                      "search={drift: [1, -0.2], spread: 0.5}"}),
      4000);
  Spot mean = Spot::Zero();
  double variance = 0;
  for (int index = 0; index < drifters.size(); ++index) {
    const Spot off = drifters.at(index, 100) - Spot(150, 30);
    mean += off / drifters.size();
    variance += off.squaredNorm() / 2 / drifters.size();
  }
  EXPECT_LT(mean.norm(), 0.6);
  EXPECT_NEAR(variance, 9 + 100, 6);
}

TEST(Drifters, HideInTheSamePlaceFromEveryMethod) {
  const auto hidden_at = [](const std::string& setting) {
    return Drifters::hidden_in(search_mission({setting})).at(0, 0);
  };
  EXPECT_EQ(hidden_at("seed=1"), hidden_at("planner.method=spiral"));
  EXPECT_NE(hidden_at("seed=1"), hidden_at("seed=2"));
}

}  // namespace
}  // namespace ergoswarm
