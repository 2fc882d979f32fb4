#include <csignal>

#include <nlohmann/json.hpp>

#include "ergoswarm/tests/cli/terminal.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using testing::HasSubstr;

class Commands : public Terminal {
 protected:
  Json summary(const std::string& run) { return Json::parse(folder_.read(run + "/summary.json")); }

  // Starts a mission that would last for hours, and returns once it has recorded a few rows.
  std::unique_ptr<Program> start_endless(const std::string& command) {
    auto program = start("ergoswarm " + command + " m.yaml -o out --set duration=1e6");
    EXPECT_TRUE(eventually([&] { return folder_.read("out/recording.bin").size() > 2000; }));
    return program;
  }

  void expect_report_after_ctrl_c(const std::string& command) {
    const auto program = start_endless(command);
    program->signal(SIGINT);
    const Reply reply = finish(*program);
    EXPECT_EQ(reply.status, 0) << reply.err;
    EXPECT_THAT(reply.out, HasSubstr("not complete"));
    EXPECT_EQ(summary("out")["complete"], false);
    EXPECT_GT(summary("out")["ergodic_metric"], 0);
    EXPECT_THAT(folder_.read("out/report.html"), HasSubstr(R"("text":"interrupted")"));
  }
};

TEST_F(Commands, HelpAndVersionGoToStandardOutput) {
  EXPECT_THAT(succeed("ergoswarm --version"), testing::MatchesRegex("ergoswarm [0-9.]+\n"));
  EXPECT_THAT(succeed("ergoswarm --help"), HasSubstr("merge"));
  EXPECT_THAT(succeed("ergoswarm sweep --help"), HasSubstr("--shard I/N"));
}

TEST_F(Commands, OverridesKeepTheirCommasAndMayStandOnEitherSideOfTheMission) {
  const Json seen = Json::parse(
      succeed("ergoswarm check --set 'area.size=[300, 100]' m.yaml --seed 010 --json "
              "--set agents.0.count=7 --set 'events=[{at: 1, kill: [duck-1, duck-2]}]'"));
  EXPECT_EQ(seen["area_m2"], 30000);
  EXPECT_EQ(seen["seed"], 10);
  EXPECT_EQ(seen["agents"], 7);
  EXPECT_EQ(seen["events"], 2);
}

TEST_F(Commands, BadArgumentsAreRefusedAndLeaveNoFolder) {
  expect_refused("ergoswarm", "expected a command");
  expect_refused("ergoswarm swep m.yaml", "did you mean sweep?");
  expect_refused("ergoswarm sim m.yaml", "--output is required");
  expect_refused("ergoswarm sim m.yaml -o ''", "expected a path");
  expect_refused("ergoswarm sim m.yaml -o out --fast", "--fast");
  expect_refused("ergoswarm sim m.yaml -o out --set name=a seed=2", "seed=2");
  expect_refused("ergoswarm sim m.yaml -o out --seed -1", "--seed: got '-1'");
  expect_refused("ergoswarm sim m.yaml -o out --seed 18446744073709551616", "--seed");
  expect_refused("ergoswarm sim m.yaml -o out --simd abacus", "no instruction set 'abacus'");
  expect_refused("ergoswarm run m.yaml -o out --speedup 0", "--speedup");
  expect_refused("ergoswarm run m.yaml -o out --speedup 2x", "--speedup");
  expect_refused("ergoswarm demo --speedup nan", "--speedup");
}

TEST_F(Commands, BadFilesAreRefusedAndLeaveNoFolder) {
  expect_refused("ergoswarm sim lost.yaml -o out", "lost.yaml");
  expect_refused("ergoswarm sim m.yaml -o out --set comms.loss=2", "comms.loss");
  expect_refused("ergoswarm sim m.yaml -o m.yaml", "expected a folder");
  expect_refused("ergoswarm run m.yaml -o out --set agents.0.count=500", "use `sim`");
  expect_refused("ergoswarm score m.yaml m.yaml", "m.yaml");
  expect_refused("ergoswarm report out", "recording.bin");
}

TEST_F(Commands, APreviewIsAWebPageAndLeavesTheJsonAlone) {
  EXPECT_THAT(succeed("ergoswarm check m.yaml --preview map.html"), HasSubstr("map.html"));
  EXPECT_THAT(folder_.read("map.html"), HasSubstr(R"("name":"duck-3")"));
  EXPECT_EQ(succeed("ergoswarm check m.yaml --json --preview map.html"),
            succeed("ergoswarm check m.yaml --json"));
  expect_refused("ergoswarm check m.yaml --preview map.png", "ends in .html");
  expect_refused("ergoswarm check m.yaml --preview m.yaml", "ends in .html");
  expect_refused("ergoswarm check m.yaml --preview lost/map.html", "lost/map.html: No such file");
}

TEST_F(Commands, AResultThatCannotBePrintedIsAFailure) {
  const Reply reply = type("ergoswarm check m.yaml --json >/dev/full");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.err, HasSubstr("standard output"));
}

TEST_F(Commands, OneSeedGivesTheSameTrajectoriesAndAnotherDoesNot) {
  succeed("ergoswarm sim m.yaml -o a --set comms.loss=0.5");
  succeed("ergoswarm sim m.yaml -o b --set comms.loss=0.5");
  succeed("ergoswarm sim m.yaml -o c --set comms.loss=0.5 --seed 6");
  succeed("ergoswarm sim a/mission.resolved.yaml -o d");
  EXPECT_EQ(folder_.read("a/trajectories.csv"), folder_.read("b/trajectories.csv"));
  EXPECT_NE(folder_.read("a/trajectories.csv"), folder_.read("c/trajectories.csv"));
  EXPECT_EQ(folder_.read("a/trajectories.csv"), folder_.read("d/trajectories.csv"));
}

TEST_F(Commands, ThePinnedInstructionSetIsTheOneRecorded) {
  // The refusal lists this machine's sets, the plainest last.
  const std::string list = type("ergoswarm sim m.yaml -o out --simd list").err;
  const size_t start = list.rfind(' ') + 1;
  const std::string plainest = list.substr(start, list.find('\n', start) - start);
  succeed("ergoswarm sim m.yaml -o out --simd " + plainest);
  EXPECT_EQ(summary("out")["simd_target"], plainest);
}

TEST_F(Commands, AnEarlierRunIsReplacedOnlyWhenAsked) {
  succeed("ergoswarm sim m.yaml -o out");
  expect_refused("ergoswarm sim m.yaml -o out --seed 6", "--overwrite");
  expect_refused("ergoswarm sim m.yaml -o out --overwrite --set duration=-1", "duration");
  EXPECT_EQ(summary("out")["seed"], 5);
  succeed("ergoswarm sim m.yaml -o out --seed 6 --overwrite");
  EXPECT_EQ(summary("out")["seed"], 6);
}

TEST_F(Commands, ScoreAndReportAgreeWithTheSimulation) {
  const std::string printed =
      succeed("ergoswarm sim m.yaml -o out --set 'events=[{at: 4, kill: duck-2}]'");
  const std::string page = folder_.read("out/report.html");
  EXPECT_THAT(page, HasSubstr("duck-2 killed"));
  EXPECT_EQ(summary("out")["complete"], true);

  const Json score = Json::parse(succeed("ergoswarm score m.yaml out/trajectories.csv --json"));
  const double settled = summary("out")["settled_metric"];
  EXPECT_NEAR(score["settled_metric"], settled, 1e-4 * settled);

  fs::remove(folder_ / "out/report.html");
  EXPECT_EQ(succeed("ergoswarm report out"), printed);
  EXPECT_EQ(folder_.read("out/report.html"), page);
}

TEST_F(Commands, CtrlCEndsASimulationWithAReport) { expect_report_after_ctrl_c("sim"); }

TEST_F(Commands, CtrlCEndsALiveRunWithAReport) { expect_report_after_ctrl_c("run"); }

TEST_F(Commands, AKilledSimulationCanStillBeReported) {
  const auto program = start_endless("sim");
  program->signal(SIGKILL);
  ASSERT_EQ(program->wait(), 128 + SIGKILL);
  EXPECT_THAT(succeed("ergoswarm report out"), HasSubstr("not complete"));
  EXPECT_GT(summary("out")["end_s"], 0);
}

TEST_F(Commands, TheDemoNeedsNoFilesAndCanBeRepeated) {
  const std::string demo = "ergoswarm demo --set duration=5 --set events=null";
  EXPECT_THAT(succeed(demo), HasSubstr("runs/demo-1/report.html"));
  EXPECT_THAT(succeed(demo), HasSubstr("runs/demo-2/report.html"));
  EXPECT_EQ(summary("runs/demo-2")["kind"], "run");
  EXPECT_EQ(summary("runs/demo-2")["complete"], true);
  EXPECT_GT(summary("runs/demo-2")["bytes_sent"], 0);
}

TEST_F(Commands, EveryExampleCoversItsTargetBetterThanASilentTeam) {
  int examples = 0;
  for (const fs::path& file : fs::directory_iterator(ERGOSWARM_SOURCE_DIR "/examples")) {
    if (file.extension() != ".yaml") continue;
    ++examples;
    fs::copy_file(file, folder_ / "example.yaml", fs::copy_options::overwrite_existing);
    const double duration_s =
        Json::parse(succeed("ergoswarm check example.yaml --json"))["duration_s"];
    const std::string sim = "ergoswarm sim example.yaml --overwrite --set duration=" +
                            std::to_string(std::min(duration_s, 1500.0));
    succeed(sim + " -o talking");
    succeed(sim + " -o silent --set comms.scheme=none");
    EXPECT_LT(summary("talking")["settled_metric"], summary("silent")["settled_metric"]) << file;
  }
  EXPECT_GE(examples, 5);
}

}  // namespace
}  // namespace ergoswarm
