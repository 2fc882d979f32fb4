#include <gmock/gmock.h>

#include "ergoswarm/mission/load/limits.h"
#include "ergoswarm/tests/mission/refusals.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

// What these lines draw when they are added to the small mission, from line 6 on.
std::string refusal_with(const std::string& lines) {
  return refusal_of(std::string(kSmallMission) + lines);
}

std::string repeated(const std::string& text, size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST(Refusal, NamesTheFileTheLineTheKeyAndTheRule) {
  EXPECT_EQ(refusal_with("  - name: c\n    max_speed: -1\n"),
            "m.yaml:7: agents.2.max_speed: got -1; expected a positive number of metres a second");
  EXPECT_EQ(refusal_with("  - name: c\n"),
            "m.yaml:6: agents.2.max_speed: missing; expected a positive number of metres a second");
}

TEST(Refusal, BlamesTheCommandLineOnlyForItsOwnValues) {
  EXPECT_EQ(refusal_of(std::string(kSmallMission), {"comms.loss=2"}),
            "--set: comms.loss: got 2; expected a chance from 0 to 1");
  EXPECT_THAT(refusal_of(std::string(kSmallMission) + "comms: {loss: 2}", {"comms.period=2"}),
              StartsWith("m.yaml:6: comms.loss"));
}

TEST(Refusal, ReportsAMisspeltRequiredKeyAsUnknown) {
  EXPECT_THAT(refusal_with("  - {name: c, max_sped: 1}"),
              StartsWith("m.yaml:6: agents.2.max_sped: unknown key (did you mean max_speed?)"));
  EXPECT_THAT(refusal_of("Duration: 5"), HasSubstr("(did you mean duration?)"));
  EXPECT_THAT(refusal_of("{duration:5}"), HasSubstr("expected a space after the colon"));
}

TEST(Refusal, SuggestsTheNearestWord) {
  expect_refusals({
      {"agents.0.speed=1", "(did you mean max_speed?)"},
      {"comms.los=null", "--set: comms.los: unknown key (did you mean loss?)"},
      {"comms.scheme=range-limited", "(did you mean range_limited?)"},
      {"planner.method=scm", "(did you mean smc?)"},
      {"agents.0.dynamics=double", "(did you mean double_integrator?)"},
      {"events.0={at: 1, kill: scuot-2}", "(did you mean scout-2?)"},
      {"planner.zzz=1",
       "unknown key; expected method, source, modes, horizon, iterations or align"},
  });
}

TEST(Refusal, OfALaterFormatNamesTheVersionAndNotItsKeys) {
  EXPECT_THAT(refusal_with("novelty: 1\nversion: 2"), HasSubstr("needs a later version"));
}

TEST(Refusal, CoversNumbersAndNames) {
  expect_refusals({
      {"duration=.inf", "got .inf; expected a positive number of seconds"},
      {"duration=nan", "got nan"},
      {"duration=10 min", "got 10 min"},
      {"duration=0.01", "expected 1 to 100000000 time steps of 0.1 s"},
      {"duration=null", "duration: missing"},
      {"comms.loss=0,5", "got 0,5"},
      {"comms.loss=[]", "got []"},
      {"seed=-1", "expected a whole number"},
      {"agents.0.count=2.5", "expected a whole number from 1 to 2000"},
      {"area.size=[1, 0]", "area.size.1: got 0"},
      {"area.size=[1, 1, 1, 1]", "expected a list of 1 to 3 lengths"},
      {"area=5", "expected a map"},
      {"name=''", "expected a name of 1 to 64 bytes"},
      {R"(name="a\e[0m")", R"(got a\x1B[0m; expected a name in UTF-8)"},
      {"name=caf\xE9", R"(got caf\xE9; expected a name in UTF-8)"},
      {"name=\xC0\xAF", "expected a name in UTF-8"},
      {"name=\xED\xA0\x80", "expected a name in UTF-8"},
  });
}

TEST(Refusal, CoversTargetsThatAreNoDistribution) {
  expect_refusals({
      {"target=[]", "expected a list of 1 to 256 layers"},
      {"target.0.weight=1", "expected one of gaussian, uniform, grid, samples or file"},
      {"target.0={uniform: {}, grid: [[1]]}", "got uniform and grid"},
      {"target.0={uniform: {}, weight: 0}", "expected a weight above 0"},
      {"target.0.gaussian={mean: [1, 1]}", "expected one of sigma or cov"},
      {"target.0.gaussian={mean: [1], sigma: 1}", "expected a list of 2 coordinates"},
      {"target.0.gaussian={mean: [1, 1], cov: [[1, 2], [2, 1]]}", "positive definite"},
      {"target.0.gaussian={mean: [1, 1], cov: [[4, 1], [0, 4]]}", "symmetric"},
      {"target.0.gaussian={mean: [260, 50], sigma: 10}", "target.0: no mass inside the area"},
      {"target=[{uniform: {}}, {grid: [[0, 0]]}]", "target.1: no mass inside the area"},
      {"target.0.samples=[[-1, 5]]", "target.0: no mass inside the area"},
      {"target.0.grid=[[1, 2], [3]]", "target.0.grid.1: got [3]; expected a list of 2 numbers"},
      {"target.0.grid=[[1, -2]]", "target.0.grid.0.1: got -2"},
  });
}

TEST(Refusal, CoversTeamsAndLinks) {
  expect_refusals({
      {"agents.1.name=scout", "scout already names"},
      {"agents.1.name=scout-2", "scout-2 already names"},
      {"agents.0.name=relay-1", "relay-1 already names"},
      {"agents.0.name=coordinator", "reserved"},
      {"agents.0.start=[200.1, 0]", "expected a point inside the area, from [0, 0] to [200, 100]"},
      {"agents.0.start=[[1, 1], [2, 2]]", "one point for each member (count is 3)"},
      {"agents.0.start=centre", "expected random, a point"},
      {"agents.0.dynamics=double_integrator", "agents.0.max_accel: missing"},
      {"agents.0.max_accel=[1, 2, 3]", "one for each axis"},
      {"planner.horizon=0.01", "at least one time step"},
      {"comms.scheme=stigmergic", "comms.range: missing"},
      {"comms.range=-5", "comms.range: got -5"},
      {"comms.period=0.05", "at least one time step"},
      {"comms.patience=1.5", "at least twice the sum of the period and the latency"},
      {"comms.bandwidth=0", "a positive number of bytes a second"},
      {"comms.burst.good=5", "comms.burst.bad: missing"},
      {"comms.one_way.0={from: scout, to: scout-2}", "scout-2 is at both ends"},
      {"comms.jammed.0.polygon=[[0, 0], [1, 1], [2, 2]]", "enclose some ground"},
  });
  EXPECT_THAT(refusal_of(std::string(kSmallMission),
                         {"area.size=[9]", "comms.jammed.0.circle={center: [1, 1], radius: 1}"}),
              HasSubstr("expected an area with 2 or 3 axes"));
}

TEST(Refusal, CoversEventsThatCannotHappen) {
  expect_refusals({
      {"events.0={at: 101, kill: relay}", "within the duration, 100 s"},
      {"events.0={at: 1}", "expected one of kill"},
      {"events.0={at: 1, kill: [scout, scout-1]}", "scout-1 is named twice"},
      {"events=[{at: 9, kill: relay}, {at: 1, kill: relay}]", "0.kill: relay-1 is already dead"},
      {"events=[{at: 9, kill: relay}, {at: 1, restart: relay}]", "relay-1 is not dead at 1 s"},
      {"events=[{at: 1, join: relay}, {at: 2, join: relay}]", "1.join: relay-1 has already"},
      {"events=[{at: 1, kill: relay}, {at: 2, join: relay}]", "1.join: relay-1 has already"},
      {"events=[{at: 1, partition: [relay]}, {at: 2, heal: true}, {at: 3, heal: true}]",
       "2.heal: nothing to heal"},
      {"events.0={at: 1, heal: false}", "got false; expected true"},
      {"events.0={at: 1, partition: [[scout, relay]]}", "at least two sides"},
      {"events.0={at: 1, partition: [scout, scout-1]}", "scout-1 is on two sides"},
  });
}

TEST(Refusal, OfAnEventsAgentNamesTheCoordinatorIfThereIsOne) {
  EXPECT_THAT(refusal_with("coordinator: {}\nevents: [{at: 1, kill: coordinater}]"),
              HasSubstr("or else only coordinator"));
}

TEST(Refusal, CoversOverridesThatLeadNowhere) {
  expect_refusals({
      {"duration", "expected dotted.key=value"},
      {"comms..loss=1", "expected dotted.key=value"},
      {"comms.loss=", "or null to remove the key"},
      {"agents.3.count=1", "expected an index from 0 to 2"},
      {"agents.count=1", "expected an index"},
      {"duration.unit=s", "has no part 'unit'"},
      {"area.size=[1, 2", "--set: area.size: not valid YAML"},
  });
}

TEST(Refusal, CoversMalformedDocuments) {
  EXPECT_THAT(refusal_of(""), StartsWith("m.yaml: the file is empty"));
  EXPECT_THAT(refusal_of("# later\n"), StartsWith("m.yaml: the file is empty"));
  EXPECT_THAT(refusal_of("t,agent,x,y"), HasSubstr("expected a mission"));
  EXPECT_THAT(refusal_of("\x89PNG\r\n\x1A\n"), HasSubstr("control character 0x1A"));
  EXPECT_THAT(refusal_with("duration: 5"), StartsWith("m.yaml:6: duration: duplicate key"));
  EXPECT_THAT(refusal_with("---\nseed: 2"), StartsWith("m.yaml:6: a second YAML document"));
  EXPECT_THAT(refusal_with("seed: 1: 2"), StartsWith("m.yaml:6: not valid YAML"));
  EXPECT_THAT(refusal_with("name: !env NAME"), HasSubstr("got the tag !env"));
  EXPECT_THAT(refusal_with("[a]: 1"), HasSubstr("expected `key: value`"));
  EXPECT_THAT(refusal_with("name: 'a\nseed: 4\n"), HasSubstr("a quote is never closed"));
  EXPECT_THAT(refusal_with("comms:\n\tloss: 1"), HasSubstr("not tabs"));
  EXPECT_THAT(refusal_with("name: a\nseed:\u00A01\ntime_step: 1"), HasSubstr("no-break spaces"));
  EXPECT_THAT(refusal_with("<<: 1"), HasSubstr("expected a map to merge"));
}

TEST(Refusal, CoversPathsThatAreNoMissionFile) {
  const ScratchFolder folder;
  const auto refusal = [](const std::filesystem::path& file) {
    return refusal_by([&] { return load_mission(file); });
  };
  EXPECT_THAT(refusal(folder.path()), HasSubstr("got a folder"));
  EXPECT_THAT(refusal(folder / "absent.yaml"), HasSubstr("absent.yaml: cannot read"));
  EXPECT_THAT(refusal(folder.write("big.yaml", std::string(kMaxFileBytes + 1, '#'))),
              HasSubstr("at most 8 MB"));
}

TEST(Limits, BoundTheSizeOfAMission) {
  expect_refusals({
      {"agents.0.count=1999", "accepted"},
      {"agents.0.count=2000", "at most 2000 agents in all"},
      {"planner.modes=128", "accepted"},
      {"planner.modes=129", "from 1 to 128"},
      {"planner.modes=1", "2 to 16384 coefficients"},
      {"planner.iterations=201", "from 1 to 200"},
      {"duration=1e7", "accepted"},
      {"duration=1.1e7", "100000000 time steps"},
      {"area.size.0=1e8", "from 0.001 to 10000000"},
      {"comms.latency=3601", "from 0 to 3600"},
  });
  EXPECT_THAT(refusal_of(std::string(kSmallMission), {"area.size.2=9", "planner.modes=26"}),
              HasSubstr("this makes 17576"));
  EXPECT_THAT(refusal_with("name: " + std::string(65, 'a')), HasSubstr("1 to 64 bytes"));
  EXPECT_THAT(refusal_with("target:\n" + repeated("- uniform: {}\n", 257)),
              HasSubstr("1 to 256 layers"));
  EXPECT_THAT(refusal_of(std::string(kSmallMission) + "events:\n" +
                             repeated("- {at: 1, kill: scout}\n- {at: 1, restart: scout}\n", 3),
                         {"agents.0.count=1999"}),
              HasSubstr("too many events"));
}

TEST(Limits, BoundNestingAndAliases) {
  EXPECT_THAT(refusal_of(repeated("[", 33) + repeated("]", 33)), HasSubstr("at most 32 levels"));
  EXPECT_THAT(refusal_of(repeated("[", 100'000)), HasSubstr("at most 32 levels"));
  EXPECT_THAT(refusal_of(repeated("- ", 100'000)), HasSubstr("at most 32 levels"));
  EXPECT_THAT(refusal_of("[" + repeated("0,", kMaxValues + 1)), HasSubstr("too many values"));
  EXPECT_THAT(refusal_of("a: &a [*a]"), HasSubstr("a value that it is part of"));

  std::string bomb = "- &0 [x]\n";
  for (int level = 1; level < 20; ++level) {
    bomb += "- &" + std::to_string(level) + " [" +
            repeated("*" + std::to_string(level - 1) + " , ", 9) + "]\n";
  }
  EXPECT_THAT(refusal_of(bomb), HasSubstr("aliases stand for too much"));
  EXPECT_THAT(refusal_of("- &a " + std::string(100'000, 'x') + repeated("\n- *a", 100)),
              HasSubstr("aliases stand for too much"));
}

}  // namespace
}  // namespace ergoswarm
