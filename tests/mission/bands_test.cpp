#include "ergoswarm/mission/load/team/bands.h"

#include <set>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/tests/mission/refusals.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

v1::Mission mixed_team(const std::string& bands, const std::string& change = "seed=1") {
  return small_mission({"agents.0.sensor={radius: 4}", "agents.0.max_speed=5",
                        "agents.1.sensor={radius: 30}", "coordinator.bands=" + bands, change});
}

double mean_pitch(const v1::Mission& mission, int band) {
  const Coefficients weights = band_weights(mission.coordinator().bands(band));
  return weights.dot(pitches(planning_basis(mission))) / weights.sum();
}

TEST(Bands, AutoGivesTheLongWavesToTheWideTheFastAndTheClumsy) {
  const v1::Mission wide = mixed_team("auto");
  ASSERT_EQ(wide.coordinator().bands_size(), 2);
  EXPECT_THAT(wide.coordinator().bands(0).agents(), ElementsAre(3));
  EXPECT_LT(mean_pitch(wide, 0), mean_pitch(wide, 1));

  for (const char* relay :
       {"max_speed: 40", "max_speed: 5, dynamics: dubins, max_turn_rate: 0.5"}) {
    const v1::Mission mission = mixed_team(
        "auto", std::string("agents.1={name: relay, sensor: {radius: 4}, ") + relay + "}");
    ASSERT_EQ(mission.coordinator().bands_size(), 2) << relay;
    EXPECT_THAT(mission.coordinator().bands(0).agents(), ElementsAre(3)) << relay;
  }
}

TEST(Bands, LikeAgentsGetNone) {
  EXPECT_EQ(mixed_team("auto", "agents.1.sensor.radius=5").coordinator().bands_size(), 0);
}

TEST(Bands, ReversedSwapsThemAndRandomFollowsTheSeed) {
  EXPECT_THAT(mixed_team("reversed").coordinator().bands(0).agents(), ElementsAre(0, 1, 2));
  std::set<std::uint32_t> drawn;
  for (int seed = 1; seed <= 20; ++seed) {
    const v1::Mission mission = mixed_team("random", "seed=" + std::to_string(seed));
    drawn.insert(mission.coordinator().bands(0).agents(0));
  }
  EXPECT_THAT(drawn, ElementsAre(0, 1, 2, 3));
}

TEST(Bands, ASharpOneHoldsJustTheWavesInItsRange) {
  const v1::Mission mission =
      mixed_team("[{agents: scout, longer_than: 50, shorter_than: 200, sharp: true, outside: 0}]");
  const Coefficients weights = band_weights(mission.coordinator().bands(0));
  const Basis basis = planning_basis(mission);
  // Mode k along the 200 m side has waves of 400 / k metres.
  for (int k = 1; k < 10; ++k) EXPECT_EQ(weights[basis.index(k, 0, 0)], k >= 2 && k <= 8 ? 1 : 0);
}

TEST(Bands, ThoseWrittenByHandMustFitTheTeamAndLeaveNoModeOut) {
  expect_refusals(
      {{"coordinator.bands=automatic", "expected none, random, reversed or auto"},
       {"coordinator.bands=[{agents: scouts, longer_than: 50}]", "scout"},
       {"coordinator.bands=[{agents: scout}]", "expected either wavelengths"},
       {"coordinator.bands=[{agents: scout, longer_than: 900}]", "no mode has such a wavelength"},
       {"coordinator.bands=[{agents: scout, weights: [1, 2]}]", "one for each of the planner's"},
       {"coordinator.bands=[{agents: scout, longer_than: 50}, {agents: scout-1, longer_than: 9}]",
        "scout-1 already has a band"},
       {"coordinator.bands=[{agents: scout, longer_than: 100}, {agents: relay, shorter_than: 50}]",
        "nobody has the waves of"}});
}

TEST(Bands, AFileGivesBackTheSameBandsOrSaysWhyNot) {
  const v1::Mission mission = mixed_team("auto");
  const std::string text = bands_file_text(bands_by_ability(mission), mission);
  const ScratchFolder folder;
  const auto load = [&](const std::string& contents, const std::string& change = "seed=1") {
    folder.write("team.bands", contents);
    return mixed_team("{file: " + (folder / "team.bands").string() + "}", change);
  };
  EXPECT_EQ(load(text).coordinator().SerializeAsString(),
            mission.coordinator().SerializeAsString());

  EXPECT_THAT(refusal_by([&] { return load(text, "planner.modes=8"); }), HasSubstr("train again"));
  EXPECT_THAT(refusal_by([&] { return load(text, "agents.2={name: rover, max_speed: 1}"); }),
              HasSubstr("there is none for rover-1"));
  EXPECT_THAT(refusal_by([&] { return load("bands_version: 2"); }), HasSubstr("a later version"));
  EXPECT_THAT(refusal_by([&] { return load("duration: 5"); }), HasSubstr("no bands_version"));
}

}  // namespace
}  // namespace ergoswarm
