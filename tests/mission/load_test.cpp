#include "ergoswarm/mission/load/load.h"

#include <fstream>
#include <iterator>

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/yaml/yaml_tree.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::Ge;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Le;

std::string manual() {
  std::ifstream page(ERGOSWARM_SOURCE_DIR "/docs/mission.md");
  return {std::istreambuf_iterator<char>(page), {}};
}

// The manual's example that uses every key.
LoadedMission full_example() {
  const std::string page = manual();
  const size_t start = page.find('\n', page.find("```yaml\nversion"));
  return parse_mission(page.substr(start, page.find("```", start) - start), "full.yaml");
}

std::vector<double> start_of(const v1::Mission& mission, int agent) {
  return {mission.agents(agent).start().begin(), mission.agents(agent).start().end()};
}

void expect_keys_in(const std::string& page, const YamlNode& node) {
  for (const YamlNode& child : node.children) {
    if (!child.key.empty()) {
      EXPECT_TRUE(page.find('`' + child.key + '`') != std::string::npos) << child.key;
    }
    expect_keys_in(page, child);
  }
}

TEST(Load, FillsInEveryDefault) {
  const v1::Mission mission =
      parse_mission("{duration: 10, area: {size: [50, 50]}, agents: [{max_speed: 1}]}", "a/b.yaml")
          .mission;
  EXPECT_EQ(mission.format_version(), 1);
  EXPECT_EQ(mission.name(), "b");
  EXPECT_EQ(mission.seed(), 1);
  EXPECT_EQ(mission.time_step_s(), 0.1);
  ASSERT_EQ(mission.target_size(), 1);
  EXPECT_TRUE(mission.target(0).has_uniform());
  ASSERT_EQ(mission.agents_size(), 1);
  EXPECT_EQ(mission.agents(0).name(), "agent-1");
  EXPECT_EQ(mission.agents(0).dynamics(), "single_integrator");
  EXPECT_EQ(mission.planner().method(), "horizon");
  EXPECT_THAT(mission.planner().modes(), ElementsAre(10, 10));
  EXPECT_EQ(mission.planner().iterations(), 12);
  EXPECT_FALSE(mission.planner().has_horizon_s());
  EXPECT_EQ(mission.comms().scheme(), "all_to_all");
  EXPECT_EQ(mission.comms().period_s(), 1);
  EXPECT_FALSE(mission.comms().has_bandwidth_bytes_per_s());
  EXPECT_FALSE(mission.comms().has_burst());
}

TEST(Load, ReadsEveryKindOfLayer) {
  const v1::Mission mission = full_example().mission;
  ASSERT_EQ(mission.target_size(), 5);
  EXPECT_EQ(mission.target(0).weight(), 2);
  EXPECT_THAT(mission.target(0).gaussian().mean(), ElementsAre(60, 70));
  EXPECT_THAT(mission.target(0).gaussian().covariance(), ElementsAre(400, 0, 0, 400));
  EXPECT_THAT(mission.target(1).gaussian().covariance(), ElementsAre(900, 300, 300, 400));
  EXPECT_TRUE(mission.target(2).has_uniform());
  EXPECT_THAT(mission.target(3).grid().cells(), ElementsAre(3, 2));
  EXPECT_THAT(mission.target(3).grid().values(), ElementsAre(0, 1, 0, 0, 2, 4));
  EXPECT_THAT(mission.target(4).samples().coordinates(), ElementsAre(120, 250, 130, 240));
}

TEST(Load, ReadsEveryPropertyOfTheLink) {
  const v1::Comms comms = full_example().mission.comms();
  EXPECT_THAT(
      (std::vector{comms.range_m(), comms.bandwidth_bytes_per_s(), comms.loss(), comms.latency_s(),
                   comms.jitter_s(), comms.reorder(), comms.duplicate()}),
      ElementsAre(120, 8000, 0.2, 0.3, 0.1, 0.01, 0.01));
  EXPECT_THAT(
      (std::vector{comms.burst().mean_good_s(), comms.burst().mean_bad_s(), comms.burst().loss()}),
      ElementsAre(30, 5, 0.9));
  EXPECT_THAT(comms.one_way(0).from(), ElementsAre(4, 5));
  EXPECT_THAT(comms.one_way(0).to(), ElementsAre(0, 1));
  EXPECT_EQ(comms.jammed(0).circle().y(), 150);
  EXPECT_EQ(comms.jammed(0).circle().radius_m(), 30);
  EXPECT_THAT(comms.jammed(1).polygon().x(), ElementsAre(400, 340, 400));
}

TEST(Load, ReadsLinesAndVolumes) {
  const v1::Mission line =
      small_mission({"area.size=[200]", "target=[{samples: [5, [6]]}, {grid: [1, 2]}]",
                     "agents.0.start=[0, 10, 200]", "agents.1.start=7"});
  EXPECT_THAT(line.target(0).samples().coordinates(), ElementsAre(5, 6));
  EXPECT_THAT(start_of(line, 2), ElementsAre(200));
  EXPECT_THAT(start_of(line, 3), ElementsAre(7));

  const v1::Mission volume = small_mission(
      {"area.size.2=50", "target.0.grid=[[[1, 2, 3]], [[4, 5, 6]]]", "planner.modes=[8, 6, 2]"});
  EXPECT_THAT(volume.target(0).grid().cells(), ElementsAre(3, 1, 2));
  EXPECT_THAT(volume.planner().modes(), ElementsAre(8, 6, 2));
  EXPECT_EQ(volume.agents(0).start_size(), 3);
}

TEST(Load, ShortensTheDefaultStepForAFastAgent) {
  EXPECT_EQ(small_mission({"agents.1.max_speed=20"}).time_step_s(), 0.1);
  EXPECT_EQ(small_mission({"agents.1.max_speed=21"}).time_step_s(), 0.05);
  EXPECT_EQ(small_mission({"area.size=[1, 1]"}).time_step_s(), 0.001);
  EXPECT_EQ(small_mission({"area.size=[1, 1]", "time_step=0.1"}).time_step_s(), 0.1);
}

TEST(Load, FitsTheDurationAndThePeriodToTheStep) {
  const v1::Mission mission = small_mission({"time_step=3"});
  EXPECT_EQ(mission.duration_s(), 99);
  EXPECT_EQ(mission.comms().period_s(), 3);
}

TEST(Load, LeavesOutWhatTheChosenSchemeAndModelDoNotUse) {
  for (const Scheme& scheme : kSchemes) {
    const v1::Mission mission =
        small_mission({"comms.range=30", "comms.scheme=" + std::string(scheme.name)});
    EXPECT_EQ(mission.comms().has_range_m(), scheme.has_range) << scheme.name;
  }
  const v1::Mission mission = small_mission(
      {"agents.0.max_accel=2", "agents.1.max_accel=[1, 3]", "agents.1.dynamics=double_integrator"});
  EXPECT_THAT(mission.agents(0).max_accel_mps2(), IsEmpty());
  EXPECT_THAT(mission.agents(3).max_accel_mps2(), ElementsAre(1, 3));
}

TEST(Load, DrawsStartsALittleInsideTheArea) {
  const v1::Mission mission = small_mission({"agents.0.count=500"});
  for (const v1::Member& member : mission.agents()) {
    EXPECT_THAT(member.start(), ElementsAre(AllOf(Ge(10), Le(190)), AllOf(Ge(5), Le(95))));
  }
}

TEST(Load, MovesRandomStartsOnlyWithTheSeed) {
  const v1::Mission before = small_mission();
  const v1::Mission after =
      small_mission({"agents.0.count=5", "agents.0.name=eye", "comms.loss=0.5", "duration=7"});
  EXPECT_EQ(start_of(after, 2), start_of(before, 2));
  EXPECT_EQ(start_of(after, 5), start_of(before, 3));
  EXPECT_NE(start_of(before, 0), start_of(before, 3));
  EXPECT_NE(start_of(small_mission({"seed=2"}), 0), start_of(before, 0));
  EXPECT_NE(start_of(small_mission({"seed=4294967297"}), 0), start_of(before, 0));
}

TEST(Load, SortsRoundsAndExpandsEvents) {
  const v1::Mission mission =
      small_mission({"events=[{at: 50, restart: scout-2}, {at: 9.96, kill: scout}, "
                     "{at: 50, partition: [scout-3, [relay]]}, {at: 100, heal: true}]"});
  std::vector<std::string> events;
  for (const v1::Event& event : mission.events()) events.push_back(describe(mission, event));
  ASSERT_THAT(events,
              ElementsAre("scout-1 killed", "scout-2 killed", "scout-3 killed", "scout-2 restarted",
                          "team split into 1 + 1 + 2", "partition healed"));
  EXPECT_EQ(mission.events(0).at_s(), 10);
  EXPECT_THAT(mission.events(4).partition().side(), ElementsAre(2, 2, 0, 1));
}

TEST(Load, NamesAMissionAfterAnyFile) {
  const ScratchFolder folder;
  const auto name = [&](const std::string& file) {
    return load_mission(folder.write(file, kSmallMission)).mission.name();
  };
  EXPECT_EQ(name("Höhe 2.yaml"), "Höhe 2");
  EXPECT_EQ(name(std::string(63, 'a') + "öö.yaml"), std::string(63, 'a'));
  EXPECT_EQ(name("H\xF6he.yaml"), "mission");
}

TEST(Load, ReadsAFileSavedOnWindows) {
  std::string bytes = "\xFF\xFE";
  for (const char byte : kSmallMission) {
    if (byte == '\n') bytes += {'\r', '\0'};
    bytes += {byte, '\0'};
  }
  const ScratchFolder folder;
  EXPECT_EQ(load_mission(folder.write("small.yaml", bytes)).mission.SerializeAsString(),
            small_mission().SerializeAsString());
}

TEST(Overrides, AppendRemoveAndLetTheLastWin) {
  const v1::Mission mission =
      small_mission({"agents.2={name: new, max_speed: 1}", "agents.1=null", "agents.0.count=null",
                     "comms.bandwidth=null", "comms.loss=0.1", "comms.loss=0.2"});
  ASSERT_EQ(mission.agents_size(), 2);
  EXPECT_EQ(mission.agents(1).name(), "new-1");
  EXPECT_EQ(mission.comms().loss(), 0.2);
}

TEST(Overrides, TheSeedOptionWinsAndKeepsAllItsBits) {
  EXPECT_EQ(parse_mission(kSmallMission, "m", {UINT64_MAX, {"seed=3"}}).mission.seed(), UINT64_MAX);
}

TEST(Overrides, ChangeOnlyOneUserOfAnAnchor) {
  const v1::Mission mission = parse_mission(R"(duration: 10
area: {size: [50, 50]}
agents:
  - &first {name: a, max_speed: 2, start: &depot [1, 2]}
  - {name: b, max_speed: 3, start: *depot}
  - {name: c, <<: *first}
)",
                                            "m", {.settings = {"agents.1.start.0=9"}})
                                  .mission;
  EXPECT_THAT(start_of(mission, 0), ElementsAre(1, 2));
  EXPECT_THAT(start_of(mission, 1), ElementsAre(9, 2));
  EXPECT_THAT(start_of(mission, 2), ElementsAre(1, 2));
  EXPECT_EQ(mission.agents(2).name(), "c-1");
  EXPECT_EQ(mission.agents(2).max_speed_mps(), 2);
}

TEST(Resolved, LoadsBackToTheSameBytes) {
  const auto small = [](std::vector<std::string> settings) {
    return parse_mission(kSmallMission, "null.yaml", {.settings = std::move(settings)});
  };
  for (const LoadedMission& loaded : {
           full_example(),
           small({}),
           small({"area.size=[0.7]", "duration=1.23456", "target.0={uniform: }"}),
           small({"area.size.2=9", "time_step=0.0333333333333", "seed=18446744073709551615"}),
           small({R"(name='a: "b" #\c')", "agents.1.name='[é😀, *'",
                  "events=[{at: 1.04, restart: '[é😀, *-1'}, {at: 1.01, kill: '[é😀, *'}]"}),
       }) {
    EXPECT_THAT(loaded.resolved_yaml, testing::StartsWith("version: 1\n"));
    const LoadedMission again = parse_mission(loaded.resolved_yaml, "other.yaml");
    EXPECT_EQ(again.mission.SerializeAsString(), loaded.mission.SerializeAsString());
    EXPECT_EQ(again.resolved_yaml, loaded.resolved_yaml);
  }
}

TEST(Resolved, SpellsOutDefaultsAndRandomStarts) {
  EXPECT_THAT(parse_mission(kSmallMission, "m").resolved_yaml,
              AllOf(HasSubstr("time_step: 0.1\n"), HasSubstr("uniform: {}\n"),
                    HasSubstr("modes: 10\n"), HasSubstr("start:\n      - [")));
}

TEST(Manual, ExplainsEveryKey) {
  expect_keys_in(manual(), parse_yaml(full_example().resolved_yaml, {"resolved"}));
}

}  // namespace
}  // namespace ergoswarm
