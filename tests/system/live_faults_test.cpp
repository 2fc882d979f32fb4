#include <csignal>

#include <gmock/gmock.h>

#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/tests/system/live_run.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;
using testing::Contains;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::Not;

constexpr int kEndless = LiveRun::kEndless;

// A copy of the launcher, beside which `ergoswarm-agent` is a script that ends in the real one.
std::string install_with_script(const ScratchFolder& folder, const std::string& script) {
  fs::copy_file(built("ergoswarm"), folder / "ergoswarm");
  const fs::path agent = folder.write("ergoswarm-agent", "#!/bin/sh\n" + script + "\nexec '" +
                                                             built("ergoswarm-agent") + "' \"$@\"");
  fs::permissions(agent, fs::perms::owner_all);
  return folder / "ergoswarm";
}

TEST(LiveFaults, TheRestCarryOnWhenOneAgentIsKilledFromOutside) {
  LiveRun run({.duration_s = 100});
  ASSERT_TRUE(run.reaches(1));
  kill(run.pids("scout-2").at(0), SIGKILL);

  const Recorded recorded = run.finish();
  EXPECT_EQ(recorded.steps(0), "0-1000");
  EXPECT_EQ(recorded.steps(2), "0-1000");
  EXPECT_GT(recorded.status(0, 100).messages_heard(),
            recorded.status(0, recorded.rows[1].back().time_s() + 2).messages_heard());
  EXPECT_THAT(recorded.notes, Contains(HasSubstr("scout-2 died (signal 9")));
}

TEST(LiveFaults, WithRestartAnAgentThatIsKilledGoesOnFromWhereItWas) {
  LiveRun run({.duration_s = kEndless, .flags = {"--restart"}});
  ASSERT_TRUE(run.reaches(5));
  kill(run.pids("scout-2").at(0), SIGKILL);
  ASSERT_TRUE(run.shows([](const Recorded& so_far) {
    return so_far.rows[1].back().incarnation() != so_far.rows[1].front().incarnation();
  }));

  const Recorded recorded = run.interrupt();
  const auto last_of_first = std::ranges::adjacent_find(recorded.rows[1], std::not_equal_to(),
                                                        &v1::Telemetry::incarnation);
  EXPECT_TRUE(same_place(last_of_first[0], last_of_first[1]));
  EXPECT_THAT(recorded.notes, Contains(HasSubstr("scout-2 died (signal 9")));
  EXPECT_FALSE(run.has_hidden_files());
}

TEST(LiveFaults, AnAgentThatNeverGetsToFlyIsNotRestartedForEver) {
  const ScratchFolder installed;
  LiveRun run({.flags = {"--restart"}, .launcher = install_with_script(installed, R"(case "$2" in
      *agent-1.bundle) exit 3 ;;
    esac)")});
  EXPECT_THAT(run.finish().notes, Contains(HasSubstr("scout-2 never became ready")).Times(8));
}

TEST(LiveFaults, AgentsCarryOnWithoutTheGround) {
  LiveRun run({.duration_s = kEndless, .more = "comms: {scheme: stigmergic, range: 200}"});
  ASSERT_TRUE(run.reaches(1));
  kill(run.pids("the ground").at(0), SIGKILL);
  ASSERT_TRUE(run.shows([](const Recorded& so_far) { return !so_far.notes.empty(); }));

  EXPECT_TRUE(run.reaches(run.recorded().rows[0].back().time_s() + 30));
  EXPECT_THAT(run.interrupt().notes, Contains(HasSubstr("the ground died")));
}

TEST(LiveFaults, AgentsFlyOnWhileNobodyReadsTheirTelemetry) {
  LiveRun run({.agents = 2, .duration_s = 60});
  ASSERT_TRUE(run.reaches(1));
  run.launcher().signal(SIGSTOP);
  EXPECT_TRUE(eventually([&] { return run.has_no_children(); }));
  run.launcher().signal(SIGCONT);

  const Recorded recorded = run.finish();
  for (const int agent : {0, 1}) EXPECT_EQ(recorded.steps(agent), "0-600");
  EXPECT_THAT(recorded.notes, Not(Contains(HasSubstr("scout"))));
}

TEST(LiveFaults, TheRunFailsWhenAllAgentsDie) {
  LiveRun run({.duration_s = kEndless});
  ASSERT_TRUE(run.reaches(1));
  for (const pid_t pid : run.pids()) kill(pid, SIGKILL);
  EXPECT_EQ(run.launcher().wait(), 1);
  EXPECT_FALSE(run.recorded().complete);
}

TEST(LiveFaults, AFrozenAgentHoldsStillThenCatchesUpAndNewsIsFreshAgain) {
  const auto age = [](const Recorded& so_far, int agent) {
    return so_far.latest_status(agent).age_of_information_s();
  };
  LiveRun run({.agents = 2, .duration_s = kEndless});
  ASSERT_TRUE(run.shows([&](const Recorded& so_far) { return age(so_far, 0) > 0; }));
  const pid_t frozen = run.pids("scout-2").at(0);
  kill(frozen, SIGSTOP);
  ASSERT_TRUE(run.shows([&](const Recorded& so_far) { return age(so_far, 0) > 40; }));
  const Recorded before = run.recorded();
  kill(frozen, SIGCONT);

  const std::size_t thaw = before.rows[0].size();
  ASSERT_TRUE(run.shows([&](const Recorded& so_far) {
    const std::vector<v1::Telemetry>& rows = so_far.rows[1];
    return rows.size() > thaw + 200 && !same_place(rows[thaw], rows.back()) && age(so_far, 0) < 5 &&
           age(so_far, 1) < 5;
  }));
  const Recorded recorded = run.interrupt();
  EXPECT_THAT(recorded.steps(1), testing::MatchesRegex("0-[0-9]+"));
  const std::size_t freeze = before.rows[1].size();
  EXPECT_TRUE(same_place(recorded.rows[1][freeze + 100], recorded.rows[1][freeze + 200]));
  EXPECT_GT(recorded.latest_status(1).missed_ticks(), 200);
}

TEST(LiveFaults, AgentsThatCrashOrHangAtTheStartAreNamedAndTheRestFly) {
  const ScratchFolder installed;
  LiveRun run({.agents = 4, .launcher = install_with_script(installed, R"(case "$2" in
      *agent-1.bundle) exit 3 ;;
      *agent-2.bundle) exec sleep 600 ;;
    esac)")});
  const Recorded recorded = run.finish();
  EXPECT_THAT(recorded.notes, IsSupersetOf({"scout-2 never became ready (exit status 3)",
                                            "scout-3 never became ready"}));
  EXPECT_EQ(recorded.steps(0), "0-200");
  EXPECT_GT(recorded.status(3, 20).messages_heard(), 0);
  EXPECT_TRUE(run.has_no_children());
  EXPECT_FALSE(run.has_hidden_files());
}

TEST(LiveFaults, AMissingAgentProgramIsNamed) {
  const ScratchFolder installed;
  fs::copy_file(built("ergoswarm"), installed / "ergoswarm");
  LiveRun run({.launcher = installed / "ergoswarm"});
  EXPECT_EQ(run.launcher().wait(), 1);
  EXPECT_THAT(run.launcher().output(), HasSubstr("ergoswarm-agent"));
}

TEST(Launcher, StopsEveryChildAndWritesTheReportOnAStopSignal) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    LiveRun run({.duration_s = kEndless, .more = "comms: {scheme: stigmergic, range: 200}"});
    ASSERT_TRUE(run.reaches(1));
    kill(run.pids("scout-1").at(0), SIGSTOP);
    run.launcher().signal(signal);

    EXPECT_EQ(run.launcher().wait(), 0) << run.launcher().output();
    EXPECT_TRUE(run.has_no_children());
    EXPECT_TRUE(fs::exists(run.folder() / kPageFile));
    EXPECT_FALSE(run.recorded().complete);
    EXPECT_THAT(run.recorded().notes, Not(Contains(HasSubstr("died"))));
  }
}

TEST(Launcher, LeavesNoChildAndAReadableRecordingWhenKilled) {
  LiveRun run({.duration_s = kEndless, .more = "comms: {scheme: stigmergic, range: 200}"});
  ASSERT_TRUE(run.reaches(1));
  ASSERT_EQ(run.pids().size(), 4);
  run.launcher().signal(SIGKILL);

  EXPECT_EQ(run.launcher().wait(), 128 + SIGKILL);
  EXPECT_TRUE(eventually([&] { return run.has_no_children(); }));
  EXPECT_FALSE(run.has_hidden_files());
  EXPECT_EQ(Program({built("ergoswarm"), "report", run.folder()}).wait(), 0);
  EXPECT_TRUE(fs::exists(run.folder() / kPageFile));
}

TEST(Launcher, RefusesWhatItCannotRunBeforeMakingTheFolder) {
  const auto expect_refusal = [](const LiveRun::Options& options, const std::string& message) {
    LiveRun run(options);
    EXPECT_EQ(run.launcher().wait(), 2);
    EXPECT_THAT(run.launcher().output(), HasSubstr(message));
    EXPECT_FALSE(fs::exists(run.folder()));
  };
  expect_refusal({.agents = 129}, "at most 128");
  for (const char* speedup : {"0", "inf", "nan"}) expect_refusal({.speedup = speedup}, "--speedup");

  const ScratchFolder folder;
  const fs::path limited =
      folder.write("limited", "#!/bin/sh\nulimit -n 100\nexec '" + built("ergoswarm") + "' \"$@\"");
  fs::permissions(limited, fs::perms::owner_all);
  expect_refusal({.agents = 20, .launcher = limited}, "ulimit -n 304");
}

}  // namespace
}  // namespace ergoswarm
