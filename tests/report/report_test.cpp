#include "ergoswarm/report/report.h"

#include <cmath>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/report/files/csv.h"
#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/html/page.h"
#include "ergoswarm/report/html/path_frames.h"
#include "ergoswarm/report/html/target_picture.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/score.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;
using testing::Not;

class Report : public testing::Test {
 protected:
  RunSummary report(const v1::Mission& mission, const std::vector<v1::Telemetry>& rows) {
    Recorder recorder(folder / "recording.bin", mission, false);
    for (const v1::Telemetry& row : rows) recorder.add(row);
    recorder.finish();
    return write_report(folder.path());
  }

  ScratchFolder folder;
};

v1::Telemetry with_status(v1::Telemetry row, std::uint64_t bytes_sent, double age_s) {
  row.mutable_status()->set_bytes_sent(bytes_sent);
  row.mutable_status()->set_age_of_information_s(age_s);
  return row;
}

v1::Telemetry with_view(std::uint32_t agent, double time_s, float first_mode) {
  v1::Telemetry row = row_of(agent, time_s, {0});
  row.mutable_status()->add_view(1);
  row.mutable_status()->add_view(first_mode);
  return row;
}

std::vector<v1::Telemetry> wandering_pair() {
  std::vector<v1::Telemetry> rows;
  for (int step = 0; step <= 100; ++step) {
    const double t = 0.1 * step;
    rows.push_back(row_of(0, t, {2 + 2 * std::sin(t), 1.5 + std::cos(3 * t)}));
    if (step < 30 || step > 60) rows.push_back(row_of(1, t, {0.4 * t, 1}, step < 30 ? 1 : 2));
  }
  return rows;
}

TEST_F(Report, SumsOverIncarnationsAndSkipsTheGapBetweenThem) {
  const RunSummary summary =
      report(mission_in({100}), {row_of(0, 0, {0}), with_status(row_of(0, 1, {2}), 10, 1),
                                 with_status(row_of(0, 2, {3}), 25, 2), row_of(0, 5, {90}, 7),
                                 with_status(row_of(0, 6, {91}, 7), 4, 6)});
  const AgentSummary& agent = summary.agents[0];
  EXPECT_EQ(agent.starts, 2);
  EXPECT_EQ(agent.covered_s, 3);
  EXPECT_EQ(agent.distance_m, 4);
  EXPECT_EQ(agent.top_speed_mps, 2);
  EXPECT_EQ(agent.bytes_sent, 29);
  EXPECT_EQ(agent.age_of_information_s, 3);
  EXPECT_EQ(summary.agents[1].starts, 0);
  EXPECT_EQ(summary.agents[1].age_of_information_s, std::nullopt);
  EXPECT_EQ(summary.bytes_sent, 29);
  EXPECT_EQ(summary.end_s, 6);
}

TEST_F(Report, DisagreementIsTheViewsSpreadOverTheSecondHalf) {
  const v1::Mission mission = mission_in({1}, {"a", "b", "c"});
  // The views at 2 s are too early, and the one at 10 s is alone.
  const RunSummary summary =
      report(mission, {with_view(0, 2, -1), with_view(1, 2, 1), with_view(0, 6, 0),
                       with_view(1, 6, 0.25), with_view(0, 10, 1), with_view(2, 6, 1.25)});
  double expected = 0;
  for (const double view : {0.0, 0.25, 1.25}) {
    expected +=
        fourier_metric(planning_basis(mission), Coefficients{{1, view}}, Coefficients{{1, 0.5}}) /
        3;
  }
  EXPECT_NEAR(summary.disagreement.value(), expected, 1e-12);
}

TEST_F(Report, TwinsAreFlaggedAndGiveOneRowForEachTime) {
  v1::Telemetry alarm = row_of(0, 1, {9}, 2);
  alarm.mutable_status()->set_has_twin(true);
  const RunSummary summary =
      report(mission_in({10}), {row_of(0, 0, {1}), row_of(0, 0, {9}, 2), row_of(0, 1, {1}), alarm});
  EXPECT_TRUE(summary.agents[0].has_twin);
  EXPECT_EQ(summary.agents[0].top_speed_mps, 0);
  EXPECT_THAT(folder.read("report.html"), HasSubstr("two agents are running as a"));
  EXPECT_EQ(folder.read("trajectories.csv"),
            "t,agent,x,y,mode\n0,a,1.0000000,0,cover\n1,a,1.0000000,0,cover\n");
}

TEST_F(Report, ItsTrajectoriesScoreAsTheRunDid) {
  const v1::Mission mission = mission_in({4, 3}, {"a,\"1\"", "=b\n"});
  const RunSummary summary = report(mission, wandering_pair());
  const Score score = score_tracks(mission, folder / "trajectories.csv");
  EXPECT_EQ(score.agents, 2);
  EXPECT_NEAR(score.ergodic_metric / summary.ergodic_metric.value(), 1, 1e-6);
  EXPECT_NEAR(score.settled_metric / summary.settled_metric.value(), 1, 1e-6);
  EXPECT_EQ(summarise(folder / "recording.bin").settled_metric, summary.settled_metric);
}

TEST_F(Report, GivesTheSameBytesInAnotherFolder) {
  report(mission_in({4, 3}), wandering_pair());
  const ScratchFolder other;
  other.write("recording.bin", folder.read("recording.bin"));
  write_report(other.path());
  for (const auto* name : {"trajectories.csv", "summary.json", "report.html"}) {
    EXPECT_NE(other.read(name), "") << name;
    EXPECT_EQ(other.read(name), folder.read(name)) << name;
  }
}

TEST_F(Report, PrintsTimesWithoutNoiseAndPositionsFinerThanAStep) {
  v1::Mission mission = mission_in({20000, 1, 1});
  mission.mutable_agents(1)->set_max_speed_mps(0.002);
  report(mission, {row_of(0, 3 * 0.1, {19999.0000123456, 0.5, 1})});
  EXPECT_EQ(folder.read("trajectories.csv"),
            "t,agent,x,y,z,mode\n0.3,a,19999.0000123456,0.5000000000,1.0000000000,cover\n");
}

TEST_F(Report, ARunThatCrashedBeforeItsFirstRowStillHasOne) {
  v1::Mission mission = mission_in({4, 3});
  mission.set_seed(UINT64_MAX);
  Recorder(folder / "recording.bin", mission, true).flush();
  EXPECT_FALSE(write_report(folder.path()).complete);
  EXPECT_EQ(folder.read("trajectories.csv"), "t,agent,x,y,mode\n");
  EXPECT_THAT(folder.read("summary.json"), HasSubstr(R"("ergodic_metric": null)"));
  EXPECT_THAT(folder.read("summary.json"), HasSubstr(R"("format_version": 1)"));
  EXPECT_THAT(folder.read("report.html"), HasSubstr(R"("seed":"18446744073709551615")"));
}

TEST_F(Report, SaysHowCloseAgentsCameAndWhoWasExemptForHowLong) {
  v1::Mission mission = mission_in({100, 100});
  mission.set_time_step_s(1);
  mission.mutable_safety()->set_separation_m(5);
  v1::Telemetry filtered = recovering(row_of(1, 0, {51, 40}));
  filtered.set_filter_acted(true);
  // As in a live run, one agent's rows are late.
  std::vector rows = {filtered};
  for (int step = 1; step <= 9; ++step) rows.push_back(row_of(1, step, {55.0 + step, 40}));
  for (int step = 0; step <= 9; ++step) rows.push_back(row_of(0, step, {50, 40}));
  EXPECT_THAT(summary_text(report(mission, rows)),
              testing::EndsWith("separation      least 1 m at 0 s (a and b)\n"
                                "  not exempt    least 6 m at 1 s (a and b)\n"
                                "  violations    0 under 5 m\n"
                                "clearance       least 36 m at 9 s (b)\n"
                                "filter acted    in 1 of 20 steps, 5%\n"
                                "exempt          while recovering: b for 1 s\n"));
  const auto json = nlohmann::json::parse(folder.read("summary.json"));
  EXPECT_EQ(json["least_separation_m"], 1);
  EXPECT_EQ(json["separation"]["least_not_exempt"],
            R"({"distance_m": 6, "time_s": 1, "agents": ["a", "b"]})"_json);
  EXPECT_EQ(json["exempt"], R"([{"agent": "b", "recovering_s": 1}])"_json);
  EXPECT_EQ(json["agents"][1]["filter_acted_share"], 0.1);
  EXPECT_EQ(json["sensed_share"], nullptr);
  EXPECT_THAT(folder.read("report.html"), HasSubstr("b recovering, and exempt, for 1 s"));
  EXPECT_THAT(folder.read("trajectories.csv"), HasSubstr("0,b,51.000000,40.000000,recover\n"));
}

TEST_F(Report, ScoringCountsRowsInAKeepOutAsOutside) {
  v1::Mission mission = mission_in({100, 100});
  keep_out(mission, 40, 40, 60, 60);
  const auto tracks = folder.write("t.csv", "t,x,y\n0,30,50\n9,40,50\n18,50,50\n90,101,50\n");
  EXPECT_EQ(score_tracks(mission, tracks).rows_outside, 2);
}

TEST(CsvField, IsQuotedWhenItMustBeAndIsNeverAFormula) {
  EXPECT_EQ(csv_field("scout-1"), "scout-1");
  EXPECT_EQ(csv_field("a,\"b\""), R"("a,""b""")");
  EXPECT_EQ(csv_field("=SUM(1,2)"), "\"'=SUM(1,2)\"");
  for (const std::string name : {"+a", "-a", "@a", "'=a"}) EXPECT_EQ(csv_field(name), "'" + name);
}

TEST(Page, KeepsNamesAsText) {
  const std::string page = render_page("<b>&{{data}}", "sweep_report.js", R"(["</script>{{x}}"])");
  EXPECT_THAT(page, HasSubstr("<title>&lt;b&gt;&amp;{{data}}</title>"));
  EXPECT_THAT(page, HasSubstr(R"(["\u003c/script>{{x}}"])"));
  EXPECT_THAT(page, HasSubstr(R"(import "ergoswarm/sweep_report.js")"));
  EXPECT_THAT(page, HasSubstr(R"("ergoswarm/sweep_report.js":"data:text/javascript;base64,)"));
  EXPECT_THAT(page, Not(HasSubstr("{{style}}")));
}

TEST(Base64, PadsEachRemainder) {
  EXPECT_EQ(base64("foo"), "Zm9v");
  EXPECT_EQ(base64("foob"), "Zm9vYg==");
  EXPECT_EQ(base64("\xff\xfe"), "//4=");
}

// The track of an agent on a line, with its place or absence in each frame.
std::string track_of(const std::vector<std::optional<int>>& places) {
  std::string bytes;
  for (const std::optional<int>& x : places) {
    bytes += x ? std::string{static_cast<char>(*x), 0, 0, 0} : std::string(4, '\xff');
  }
  return base64(bytes);
}

TEST(PathFrames, BridgeLostRowsAndShowOnlyTrueAbsence) {
  PathFrames paths(mission_in({65534}, {"patchy", "killed", "never"}), 0.8);
  for (const auto& row : {row_of(0, 0.1, {10}), row_of(0, 0.4, {40}), row_of(0, 0.6, {7}, 2),
                          row_of(0, 0.7, {8}, 2), row_of(1, 0, {5})}) {
    paths.add(row);
  }
  EXPECT_THAT(paths.tracks(),
              testing::ElementsAre(track_of({{}, 10, 20, 30, 40, {}, 7, 8}),
                                   track_of({5, {}, {}, {}, {}, {}, {}, {}, {}}), ""));
}

TEST(PathFrames, GiveModesAsRunsOfFrames) {
  PathFrames paths(mission_in({1}, {"a"}), 20);
  for (const auto& row : {row_of(0, 0, {0}), recovering(row_of(0, 0.2, {0})), row_of(0, 20, {0})}) {
    paths.add(row);
  }
  EXPECT_THAT(paths.modes(), testing::ElementsAre(base64(std::string{0, 1, 1, 2, 0, 127, 0, 71})));
}

TEST(PathFrames, AreThinnedInALongRun) {
  PathFrames paths(mission_in({1}, {"a"}), 1e6);
  paths.add(row_of(0, 0, {0}));
  paths.add(row_of(0, 1e6, {1}));
  const size_t frames = paths.tracks()[0].size() * 3 / 4 / 4;
  EXPECT_LE(frames, 600'000);
  EXPECT_NEAR((frames - 1) * paths.step_s(), 1e6, paths.step_s());
}

TEST(TargetPicture, HoldsAPointInItsCellWithRowZeroInTheSouth) {
  v1::Mission mission = mission_in({128, 64, 8});
  for (const double coordinate : {100.5, 20.5, 3.0}) {
    mission.mutable_target(0)->mutable_samples()->add_coordinates(coordinate);
  }
  const TargetPicture picture = target_picture(mission, 128);
  ASSERT_EQ(picture.columns, 128);
  ASSERT_EQ(picture.rows, 64);
  EXPECT_NEAR(picture.mass[20 * 128 + 100], 1, 1e-6);
  EXPECT_THAT(target_picture(mission_in({5}), 128).mass, testing::Each(1.0F / 128));
}

TEST(TargetPicture, KeepsAUniformTargetEvenRightUpToAWall) {
  v1::Mission mission = mission_in({100, 100});
  keep_out(mission, 20.5, 10, 60, 30);
  const TargetPicture picture = target_picture(mission, 100);
  EXPECT_EQ(picture.free[20 * 100 + 40], 0);
  EXPECT_NEAR(picture.free[20 * 100 + 20], 128, 16);
  for (size_t cell = 0; cell < picture.mass.size(); ++cell) {
    ASSERT_NEAR(picture.mass[cell] * (1e4 - 790), picture.free[cell] / 255.0, 1e-3) << cell;
  }
}

}  // namespace
}  // namespace ergoswarm
