#include <cmath>

#include <gmock/gmock.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/launcher/telemetry_intake.h"
#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/summary.h"
#include "ergoswarm/tests/system/live_run.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;

class EachScheme : public testing::TestWithParam<std::string> {};

TEST_P(EachScheme, LetsExactlyTwoAgentsHearEachOtherAndLosesNoRow) {
  LiveRun run({.agents = 2, .more = "comms: {range: 200, scheme: " + GetParam() + "}"});
  const Recorded recorded = run.finish();
  for (const int agent : {0, 1}) {
    EXPECT_EQ(recorded.steps(agent), "0-200");
    const v1::Status status = recorded.status(agent, 20);
    EXPECT_GT(status.messages_heard(), 0);
    EXPECT_TRUE(status.has_age_of_information_s());
    EXPECT_EQ(status.messages_rejected(), 0);
  }
  EXPECT_EQ(run.pids("the ground").size(), GetParam() == "stigmergic" ? 1 : 0);
  EXPECT_TRUE(run.has_no_children());
  EXPECT_FALSE(run.has_hidden_files());
  EXPECT_TRUE(fs::exists(run.folder() / kPageFile));
}

// However late the scheduler makes a beacon, its age widens the margin.
void expect_separation(const std::string& scheme) {
  LiveRun run({.agents = 4,
               .more = "target: [{gaussian: {mean: [50, 50], sigma: 3}}]\n"
                       "safety: {separation: 8, timeout: 1000}\n"
                       "comms: {range: 200, loss: 0.3, scheme: " +
                       scheme + "}",
               .speedup = "10"});
  const Recorded recorded = run.finish();
  const RunSummary summary = summarise(run.folder() / kRecordingFile);
  EXPECT_GE(summary.separation.least_m().value_or(0), 8);
  EXPECT_LT(summary.separation.least_m().value_or(99), 25) << "they never came together";
  EXPECT_EQ(recorded.status(0, 20).messages_rejected(), 0);
}

TEST_P(EachScheme, KeepsAgentsApartByBeacons) { expect_separation(GetParam()); }

TEST(LiveLinks, BeaconsTravelEvenWhenRecordsDoNot) { expect_separation("none"); }

INSTANTIATE_TEST_SUITE_P(Live, EachScheme,
                         testing::Values("all_to_all", "range_limited", "stigmergic"),
                         [](const auto& scheme) { return scheme.param; });

TEST(LiveLinks, EveryAgentOfALargeTeamHearsTheOthers) {
  constexpr int kTeam = 32;
  LiveRun run({.agents = kTeam, .duration_s = 100, .speedup = "1"});
  for (int agent = 0; agent < kTeam; ++agent) {
    ASSERT_TRUE(run.shows([&](const Recorded& so_far) {
      return so_far.latest_status(agent).messages_heard() >= kTeam - 1;
    }));
  }
  const Recorded recorded = run.interrupt();
  for (int agent = 0; agent < kTeam; ++agent) {
    EXPECT_THAT(recorded.steps(agent), testing::MatchesRegex("0-[0-9]+"));
  }
}

TEST(LiveLinks, UnderNoneNothingIsSent) {
  const Recorded recorded = LiveRun({.agents = 2, .more = "comms: {scheme: none}"}).finish();
  EXPECT_EQ(recorded.steps(1), "0-200");
  EXPECT_EQ(recorded.status(0, 20).bytes_sent(), 0);
  EXPECT_EQ(recorded.status(1, 20).messages_heard(), 0);
}

TEST(LiveLinks, AnAgentOutOfRangeHearsNothing) {
  for (const std::string scheme : {"range_limited", "stigmergic"}) {
    const Recorded recorded = LiveRun({.start = "[[5, 5], [6, 6], [95, 95]]",
                                       .more = "comms: {range: 50, scheme: " + scheme + "}"})
                                  .finish();
    EXPECT_GT(recorded.status(0, 20).messages_heard(), 0) << scheme;
    EXPECT_EQ(recorded.status(2, 20).messages_heard(), 0) << scheme;
  }
}

TEST(LiveLinks, APartitionHoldsUntilItHeals) {
  const Recorded recorded =
      LiveRun({.duration_s = 40,
               .more = "events: [{at: 0, partition: [[scout-3]]}, {at: 20, heal: true}]",
               .speedup = "10"})
          .finish();
  EXPECT_GT(recorded.status(0, 19).messages_heard(), 0);
  EXPECT_EQ(recorded.status(2, 19).messages_heard(), 0);
  EXPECT_GT(recorded.status(2, 40).messages_heard(), 0);
  EXPECT_THAT(recorded.notes, IsSupersetOf({"team split into 1 + 2", "partition healed"}));
}

TEST(LiveLinks, LossIsAppliedAndCounted) {
  const Recorded recorded = LiveRun({.agents = 2, .more = "comms: {loss: 1}"}).finish();
  EXPECT_EQ(recorded.status(0, 20).messages_heard(), 0);
  EXPECT_GT(recorded.status(0, 20).messages_lost(), 0);
}

TEST(LiveLinks, TwoRunsAtOnceKeepToThemselves) {
  LiveRun first({.agents = 2});
  LiveRun second({.agents = 2});
  for (const Recorded& recorded : {first.finish(), second.finish()}) {
    const v1::Status status = recorded.status(0, 20);
    EXPECT_THAT(status.messages_heard(), testing::AllOf(testing::Gt(0), testing::Le(20)));
    EXPECT_EQ(status.messages_rejected(), 0);
    EXPECT_FALSE(status.has_twin());
  }
}

TEST(LiveEvents, KillRestartAndJoinGiveTheRowsThatASimulationHas) {
  LiveRun run({.duration_s = 50,
               .more = "events: [{at: 10, kill: scout-1}, {at: 25, restart: scout-1},"
                       " {at: 25, join: scout-3}]"});
  ASSERT_TRUE(run.reaches(25));
  EXPECT_FALSE(is_alive(run.pids("scout-1").at(0)));

  const Recorded recorded = run.finish();
  ASSERT_EQ(recorded.steps(0), "0-99 250-500");
  EXPECT_EQ(recorded.steps(1), "0-500");
  EXPECT_EQ(recorded.steps(2), "250-500");
  EXPECT_TRUE(same_place(recorded.rows[0][99], recorded.rows[0][100]));
  EXPECT_NE(recorded.rows[0][99].incarnation(), recorded.rows[0][100].incarnation());
  EXPECT_GT(recorded.status(0, 50).messages_heard(), 0);
  EXPECT_GT(recorded.status(2, 50).messages_heard(), 0);
  EXPECT_THAT(recorded.notes,
              IsSupersetOf({"scout-1 killed", "scout-1 restarted", "scout-3 joined"}));
  EXPECT_THAT(recorded.notes, Not(Contains(HasSubstr("died"))));
}

TEST(LiveEvents, AnImpossibleSpeedUpWarnsOnceAndStillGivesEveryRow) {
  const Recorded recorded =
      LiveRun({.duration_s = 200,
               .more = "events: [{at: 100, kill: scout-1}, {at: 100, restart: scout-1}]",
               .speedup = "1e9"})
          .finish();
  for (const int agent : {0, 1, 2}) EXPECT_EQ(recorded.steps(agent), "0-2000");
  EXPECT_THAT(recorded.notes, Contains(HasSubstr("lower --speedup")).Times(1));
}

TEST(LiveEvents, AMissionThatKillsItsWholeTeamFinishes) {
  const Recorded recorded = LiveRun({.more = "events: [{at: 5, kill: scout}]"}).finish();
  EXPECT_EQ(recorded.steps(2), "0-49");
}

TEST(LiveOrders, StopEndsATeamThatHasItButCannotHearEachOther) {
  const Recorded recorded = LiveRun({.duration_s = LiveRun::kEndless,
                                     .more = "comms: {scheme: range_limited, range: 0.01}\n"
                                             "events: [{at: 5, send: stop}]"})
                                .finish();
  for (const auto& rows : recorded.rows) EXPECT_LT(rows.back().time_s(), LiveRun::kEndless / 2);
}

TEST(LiveOrders, SendReachesARunThroughItsFolderAndStopEndsItWell) {
  LiveRun run({.duration_s = LiveRun::kEndless, .more = "events: [{at: 1400, join: scout-3}]"});
  ASSERT_TRUE(run.shows([](const Recorded& so_far) { return !so_far.rows[1].empty(); }));
  const fs::path bundle = run.folder() / kOperatorBundleFile;
  EXPECT_EQ(fs::status(bundle).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(Program({built("ergoswarm"), "send", run.folder(), "stop"}).wait(), 0);

  const Recorded recorded = run.finish();
  for (const int agent : {0, 1}) EXPECT_EQ(recorded.rows[agent].back().mode(), v1::MODE_STOP);
  EXPECT_EQ(recorded.steps(2), "");
  EXPECT_THAT(recorded.notes, Contains("command: stop all"));
  EXPECT_THAT(recorded.notes, Not(Contains(HasSubstr("scout"))));
  EXPECT_FALSE(fs::exists(bundle));
}

TEST(TelemetryIntake, RecordsOnlySoundRowsOfItsOwnLifeAndCountsThoseThatAreMissing) {
  const v1::Mission mission =
      parse_mission(
          "{duration: 10, time_step: 0.1, area: {size: [9, 9]}, agents: [{name: scout, count: 2,"
          " dynamics: single_integrator, max_speed: 1}]}",
          "pair")
          .mission;
  const auto row = [](std::uint32_t agent, double time_s, double x = 1) {
    v1::Telemetry telemetry;
    telemetry.set_agent(agent);
    telemetry.set_time_s(time_s);
    telemetry.mutable_position()->Resize(2, x);
    return telemetry;
  };
  const ScratchFolder folder;
  Recorder recorder(folder / "recording", mission, true);
  Journal journal(mission, recorder);
  TelemetryIntake intake(
      mission, {.agent = 1, .first_step = 10, .last_step = 20, .is_killed = true}, journal);

  for (const auto& bad : {row(0, 1), row(1, 0.5), row(1, NAN), row(1, 11), row(1, 1, INFINITY)}) {
    EXPECT_FALSE(intake.add(bad));
  }
  EXPECT_TRUE(intake.add(row(1, 1)));
  EXPECT_FALSE(intake.add(row(1, 1)));
  EXPECT_TRUE(intake.add(row(1, 2)));
  EXPECT_TRUE(intake.add(row(1, 3)));
  EXPECT_TRUE(intake.is_complete());
  EXPECT_EQ(intake.rows_lost(), 9);

  recorder.flush();
  std::vector<double> times;
  Recording(folder / "recording").replay({.row = [&](const v1::Telemetry& recorded) {
    times.push_back(recorded.time_s());
  }});
  EXPECT_THAT(times, ElementsAre(1, 2));
}

TEST(TelemetryIntake, LogsALandingAfterTheMissionAtItsTrueTime) {
  v1::Mission mission =
      parse_mission(
          "{duration: 10, time_step: 0.1, area: {size: [9, 9]}, agents: [{name: rover,"
          " dynamics: single_integrator, max_speed: 1}]}",
          "one")
          .mission;
  mission.mutable_agents(0)->mutable_vehicle();
  v1::Telemetry row;
  row.set_time_s(25);
  row.mutable_position()->Resize(2, 1);
  row.mutable_vehicle()->set_stage(v1::VehicleStatus::STAGE_LAND);
  const ScratchFolder folder;
  Recorder recorder(folder / "recording", mission, true);
  Journal journal(mission, recorder);

  testing::internal::CaptureStderr();
  EXPECT_TRUE(TelemetryIntake(mission, {.last_step = 100}, journal).add(row));
  EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("t = 25 s: rover-1 land"));

  recorder.flush();
  std::vector<double> times;
  Recording(folder / "recording").replay({.note = [&](const auto& note) {
    times.push_back(note.time_s());
  }});
  EXPECT_THAT(times, ElementsAre(10));
}

}  // namespace
}  // namespace ergoswarm
