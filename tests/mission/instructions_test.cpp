#include "ergoswarm/mission/load/instructions.h"

#include <cmath>
#include <string>

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

class Specs : public testing::Test {
 protected:
  [[nodiscard]] std::string target(const std::string& spec) const {
    return load_target_instruction(mission_, spec).SerializeAsString();
  }

  [[nodiscard]] FreeSpace space_under(const std::string& spec) const {
    const v1::Instruction instruction = load_keep_outs_instruction(mission_, spec);
    EXPECT_TRUE(can_follow(mission_, instruction));
    return free_space(amended(mission_, nullptr, &instruction.keep_outs()));
  }

  static void expect_refusal(const auto& action, const std::string& words) {
    EXPECT_THAT(action, testing::ThrowsMessage<BadInput>(testing::HasSubstr(words)));
  }

  const v1::Mission mission_ =
      small_mission({"area.keep_out=[{circle: {center: [50, 50], radius: 20}}]"});
  ScratchFolder folder_;
};

TEST_F(Specs, MeanTheSameInlineAndInAFile) {
  const std::string layer = "{gaussian: {mean: [150, 40], sigma: 10}}";
  const std::string expected = target("[" + layer + "]");
  EXPECT_EQ(load_target_instruction(mission_, layer).target().layers(0).gaussian().mean(0), 150);
  for (const std::string& text : {layer, "target: [" + layer + "]", "- " + layer + "\r\n"}) {
    EXPECT_EQ(target(text), expected) << text;
    EXPECT_EQ(target(folder_.write("new target.yaml", text)), expected) << text;
  }
}

TEST_F(Specs, TakeAMapByItselfOrFromBesideTheirFile) {
  const std::string picture = folder_.write("map.pgm", "P2 2 1 255\n0 255\n");
  EXPECT_TRUE(load_target_instruction(mission_, picture).target().layers(0).has_grid());
  EXPECT_EQ(target(folder_.write("target.YML", "[{file: map.pgm}]")), target(picture));
}

TEST_F(Specs, CoarsenAFineMapForTheRadioAndKeepItsMass) {
  std::string pixels = "P5 1000 500 255\n";
  for (int i = 0; i < 1000 * 500; ++i) pixels += i % 1000 < 700 ? '\x10' : '\xf0';
  const std::string picture = folder_.write("fine.pgm", pixels);
  const v1::Instruction sent = load_target_instruction(mission_, picture);
  EXPECT_LT(sent.ByteSizeLong(), 150'000);

  const v1::Mission whole = small_mission({"target=[{file: " + picture + "}]"});
  const Coefficients error =
      planning_target(amended(whole, &sent.target(), nullptr)) - planning_target(whole);
  EXPECT_LT(error.cwiseAbs().maxCoeff(), 0.01);
}

TEST_F(Specs, ReplaceTheMissionsKeepOutsOrBringThemBack) {
  const Point old_zone(50, 50, 0);
  const Point new_zone(150, 50, 0);
  const FreeSpace replaced = space_under("{circle: {center: [150, 50], radius: 5}}");
  EXPECT_TRUE(replaced.contains(old_zone));
  EXPECT_FALSE(replaced.contains(new_zone));
  EXPECT_TRUE(space_under("none").contains(old_zone));
  EXPECT_FALSE(space_under("mission").contains(old_zone));
}

TEST_F(Specs, ThatHideTheWholeTargetMakeItUniform) {
  const v1::Mission peaked = small_mission({"target=[{gaussian: {mean: [150, 50], sigma: 2}}]"});
  const v1::Instruction over_it =
      load_keep_outs_instruction(peaked, "{circle: {center: [150, 50], radius: 30}}");
  EXPECT_TRUE(amended(peaked, nullptr, &over_it.keep_outs()).target(0).has_uniform());
}

TEST_F(Specs, AreRefusedWithTheCause) {
  const std::string misspelt = folder_.write("t.yaml", "- {uniform: {}}\n- {gausian: {}}\n");
  expect_refusal([&] { return target(misspelt); }, "t.yaml:2");
  expect_refusal([&] { return target(folder_.write("empty.yaml", "")); }, "expected a list");
  expect_refusal([&] { return target("nowhere.tif"); }, "there is no file 'nowhere.tif'");
  expect_refusal([&] { return target("none"); }, "or the word mission");
  expect_refusal([&] { return target("[{uniform: {}"); }, "SPEC:1");
  expect_refusal([&] { return target("{gaussian: {mean: [50, 50], sigma: 1}}"); }, "no mass");
  expect_refusal([&] { return space_under("{circle: {center: [50, 50], radius: 500}}"); },
                 "all of the area is kept out");
  expect_refusal([&] { return space_under("{circle: {center: [50, 500], radius: 5}}"); },
                 "none of it is in the area");
  expect_refusal(
      [] { return load_keep_outs_instruction(small_mission({"area.size=[9]"}), "none"); },
      "a line cannot have it");
}

TEST_F(Specs, ThatAreMalformedOnTheWireCannotBeFollowed) {
  v1::Instruction layers =
      load_target_instruction(mission_, "{gaussian: {mean: [9, 9], sigma: 9}}");
  layers.mutable_target()->mutable_layers(0)->mutable_gaussian()->set_mean(0, NAN);
  EXPECT_FALSE(can_follow(mission_, layers));

  v1::Instruction zones =
      load_keep_outs_instruction(mission_, "{circle: {center: [9, 9], radius: 3}}");
  zones.mutable_keep_outs()->mutable_free(0)->mutable_rings(0)->add_x(1);
  EXPECT_FALSE(can_follow(mission_, zones));
}

TEST_F(Specs, InEventsAreShownAndSurviveResolving) {
  const LoadedMission loaded = parse_mission(std::string(kSmallMission) + R"(events:
  - {at: 40, send: recall, agent: [scout-1, relay], via: scout}
  - {at: 10, target: [{gaussian: {mean: [150, 50], sigma: 10}}]}
  - {at: 20, keep_out: [{circle: {center: [50, 50], radius: 10}}], via: relay}
  - {at: 30, keep_out: none}
  - {at: 50, send: stop, agent: scout, via: scout-1}
)",
                                             "m.yaml");
  EXPECT_THAT(describe_mission(loaded.mission),
              testing::ContainsRegex("10 s: sent: new target of 1 layer; Gaussian at .150, 50.*"
                                     "20 s: sent: new keep-outs that leave 196.. m2, via relay-1.*"
                                     "30 s: sent: no keep-outs.*"
                                     "40 s: sent: recall relay-1, via scout-1 and 2 more"));
  EXPECT_EQ(parse_mission(loaded.resolved_yaml, "m.yaml").mission.SerializeAsString(),
            loaded.mission.SerializeAsString());
}

TEST_F(Specs, InEventsAreRefusedIfNobodyCouldFollowThem) {
  const auto expect_refused = [](const std::string& events, const std::string& words) {
    expect_refusal([&] { return small_mission({"events=[" + events + "]"}); }, words);
  };
  expect_refused("{at: 1, send: pase}", "did you mean pause?");
  expect_refused("{at: 1, target: mission, agent: relay}", "only send takes it");
  expect_refused("{at: 1, kill: relay, via: scout}", "only send, target and keep_out take it");
  expect_refused("{at: 9, join: relay}, {at: 2, send: pause, via: relay}", "yet to join at 2 s");
  expect_refused("{at: 1, send: stop}, {at: 2, send: resume}", "every agent is dead, stopped");
  expect_refused("{at: 1, kill: relay}, {at: 2, send: stop}, {at: 3, restart: relay}",
                 "relay-1 has been told to stop at 3 s");
  expect_refused(
      "{at: 2, target: [{gaussian: {mean: [50, 50], sigma: 1}}]}, "
      "{at: 1, keep_out: [{circle: {center: [50, 50], radius: 20}}]}",
      "no mass inside the free area");
}

}  // namespace
}  // namespace ergoswarm
