#include <csignal>

#include <fmt/core.h>

#include "ergoswarm/tests/hosts/run_on_hosts.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::Contains;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

void write_script(const TestHost& host, const std::string& path, const std::string& lines) {
  host.write(path, "#!/bin/sh\n" + lines + '\n');
  permissions(host.file(path), std::filesystem::perms::owner_all);
}

TEST_F(RunOnHosts, ATeamFliesOnHostsWhoseClocksDifferByHoursAndLeavesNothingThere) {
  const TestHost& alpha = lan().add_host("alpha", {.clock_ahead = 5h});
  const TestHost& beta = lan().add_host("beta", {.clock_ahead = 30h});
  laptop().write(".ssh/config", "Host mast\n  HostName beta-v6\n  RemoteCommand tmux\n");
  alpha.write(".bashrc", "echo Welcome; printf 'to alpha'");
  write_mission(4, 15, "hosts: [root@alpha, mast]");
  launch();

  const Recorded all = finish();
  EXPECT_THAT(output(),
              ContainsRegex("mast +beta-v6 +7400-7403 +scout-3, scout-4 +[0-9.]+ +ready"));
  EXPECT_THAT(all.notes, IsEmpty());
  for (int agent = 0; agent < 4; ++agent) {
    EXPECT_EQ(all.steps(agent), "0-150");
    // More than its neighbour on the same host can have sent, at one bulletin a second.
    EXPECT_GT(all.latest_status(agent).messages_heard(), 20);
  }
  EXPECT_EQ(laptop().shell("ls -A out"),
            "agents.log\nmission.resolved.yaml\nrecording.bin\nreport.html\nsummary.json\n"
            "trajectories.csv\n");
  EXPECT_THAT(laptop().shell("cat out/agents.log"),
              HasSubstr("mast: scout-4: flying from t = 0 s"));
  EXPECT_TRUE(comes_clean(alpha));
  EXPECT_TRUE(comes_clean(beta));
}

TEST_F(RunOnHosts, BadHostsAreNamedInOneTableAndTheRestFlyWithoutThem) {
  const TestHost& alpha = lan().add_host("alpha");
  lan().add_host("silent", {.has_sshd = false}).filter({"drop"});
  lan().add_host("closed", {.has_sshd = false});
  write_script(alpha, "future", "echo ergoswarm-host 99 7.0.0; cat >taken");
  alpha.shell("/usr/sbin/sshd -f /run/etc/sshd_config -p 7403 -o PidFile=/run/other.pid");
  ASSERT_TRUE(eventually([&] { return exists(alpha.file("/run/other.pid")); }));
  write_mission(6, 5, R"(hosts:
  - {ssh: alpha, agents: [scout-1, scout-2]}
  - silent
  - closed
  - {ssh: alpha, port: 7500, program: ./future}
  - {ssh: alpha, port: 7600, program: /no/such/agent})");
  launch();

  const Recorded all = finish();
  EXPECT_THAT(output(), AllOf(ContainsRegex("scout-1, scout-2 [^\n]* port 7403 is not free"),
                              ContainsRegex("scout-3 +- +no answer"),
                              ContainsRegex("scout-4 +- [^\n]*Connection refused"),
                              ContainsRegex("scout-5 +7.0.0 +its format version is 99"),
                              ContainsRegex("scout-6 +- +/no/such/agent is not there")));
  EXPECT_EQ(all.steps(0), "0-50");
  for (int agent = 1; agent < 6; ++agent) {
    EXPECT_EQ(all.steps(agent), "");
    EXPECT_THAT(all.notes, Contains(StartsWith(fmt::format("scout-{} never started", agent + 1))));
  }
  EXPECT_EQ(alpha.shell("cat taken"), "");
}

TEST_F(RunOnHosts, WithNoHostToUseAnEarlierRunIsLeftAlone) {
  lan().add_host("alpha");
  laptop().write(".ssh/known_hosts", "");
  laptop().write("out/summary.json", "earlier");
  write_mission(1, 5, "hosts: [alpha]");

  EXPECT_EQ(launch({"--overwrite"}).wait(), 1);
  EXPECT_THAT(output(), HasSubstr("Host key verification failed"));
  EXPECT_EQ(laptop().shell("ls -A out; cat out/*"), "summary.json\nearlier");
}

TEST_F(RunOnHosts, OneOfTwentyNeverStartsAndTheRestStartOnTime) {
  lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta");
  // It passes the check, and then cannot store a bundle.
  beta.shell("mkdir .local; mount -t tmpfs -o nr_inodes=4 tmpfs .local");
  write_mission(20, 3, "hosts: [alpha, {ssh: beta, agents: scout-7}]");
  launch();

  const Recorded all = finish();
  for (int agent = 0; agent < 20; ++agent) EXPECT_EQ(all.steps(agent), agent == 6 ? "" : "0-30");
  EXPECT_THAT(all.notes, AllOf(Contains(HasSubstr("No space left on device")),
                               Contains(StartsWith("scout-7 never started"))));
  EXPECT_TRUE(comes_clean(beta));
}

TEST_F(RunOnHosts, NamesAndPathsStayText) {
  const TestHost& alpha = lan().add_host("alpha");
  const std::string text = R"(a b;touch hit $(touch hit) `touch hit` '\'' "!* ~ %h)";
  create_symlink(std::filesystem::path(built("ergoswarm-agent")), alpha.file(text));
  laptop().write(text + ".conf", "Host far\n  HostName alpha\n");
  laptop().write("mission.yaml", fmt::format(R"(name: |-
  {0}
duration: 2
area: {{size: [100, 100]}}
agents:
  - max_speed: 1
    name: |-
      ../{0}
hosts:
  - ssh: far
    program: |-
      ./{0}
)",
                                             text));
  launch({"--ssh-config", text + ".conf"});

  EXPECT_EQ(finish().steps(0), "0-20");
  EXPECT_THAT(output(), HasSubstr("../" + text + "-1 started"));
  EXPECT_EQ(alpha.shell("find /run -name 'hit*' -o -name '*-1'"), "");
  EXPECT_EQ(laptop().shell("find /run -name 'hit*' -o -name '*-1'"), "");
}

TEST_F(RunOnHosts, CtrlCStopsEveryAgentEvenAFrozenOneAndWritesTheReport) {
  const TestHost& alpha = lan().add_host("alpha");
  write_mission(2, kEndless, "hosts: [alpha]");
  launch();
  ASSERT_TRUE(reaches(0, 1) && reaches(1, 1));
  EXPECT_EQ(laptop().shell("stat -c %a out/operator.bundle"), "600\n");
  EXPECT_EQ(alpha.shell("cd .local/state/ergoswarm; stat -c %a *-0 *-0/bundle"), "700\n600\n");
  alpha.shell("kill -STOP " + pid("scout-2"));

  const Recorded all = interrupt();
  EXPECT_FALSE(all.complete);
  EXPECT_THAT(all.notes,
              testing::UnorderedElementsAre("scout-1 was stopped by the launcher",
                                            "scout-2 was stopped by the launcher", "interrupted"));
  EXPECT_TRUE(keeps("report.html"));
  EXPECT_FALSE(keeps("operator.bundle"));
  EXPECT_EQ(flying_on(alpha), 0);
  EXPECT_TRUE(comes_clean(alpha));
}

TEST_F(RunOnHosts, ADeathIsNamedAndARunWhoseAgentsAllDieFails) {
  const TestHost& alpha = lan().add_host("alpha");
  write_mission(3, kEndless, "hosts: [alpha]");
  Program& launcher = launch({"--insecure"});
  ASSERT_TRUE(reaches(2, 1));
  alpha.shell("kill -KILL " + pid("scout-1"));
  ASSERT_TRUE(says("scout-1 died"));
  // As when a host shuts down, and when it loses power.
  alpha.shell(fmt::format("kill -TERM $(ps -o ppid= {})", pid("scout-2")));
  alpha.shell(fmt::format("kill -KILL $(ps -o ppid= {0}) {0}", pid("scout-3")));

  EXPECT_EQ(launcher.wait(), 1);
  EXPECT_THAT(recorded().notes,
              testing::UnorderedElementsAre("scout-1 died (signal 9, Killed)",
                                            "scout-2 was stopped by a signal on alpha",
                                            StartsWith("scout-3 ended unexplained")));
  EXPECT_TRUE(comes_clean(alpha));
}

TEST_F(RunOnHosts, RestartBringsACrashedAgentBack) {
  const TestHost& alpha = lan().add_host("alpha");
  write_mission(2, kEndless, "hosts: [alpha]");
  launch({"--restart"});
  ASSERT_TRUE(reaches(0, 2));
  alpha.shell("kill -KILL " + pid("scout-1"));
  ASSERT_TRUE(says("scout-1 died"));
  ASSERT_TRUE(reaches(0, recorded().rows[1].back().time_s() + 5));

  const std::vector<v1::Telemetry> rows = interrupt().rows[0];
  const auto last_before =
      std::ranges::adjacent_find(rows, std::ranges::not_equal_to(), &v1::Telemetry::incarnation);
  ASSERT_NE(last_before, rows.end());
  EXPECT_TRUE(same_place(last_before[0], last_before[1]));
}

TEST_F(RunOnHosts, LocalIgnoresTheHostsAndRefusesOptionsThatNeedThem) {
  write_mission(2, 2, "hosts: [alpha]\ncomms: {scheme: stigmergic, range: 20}");
  EXPECT_EQ(launch().wait(), 2);
  EXPECT_THAT(output(), HasSubstr("run --local"));
  EXPECT_EQ(launch({"--local", "--detach"}).wait(), 2);
  EXPECT_THAT(output(), HasSubstr("--detach: the agents run on this machine"));
  EXPECT_EQ(launch({"--set", "comms=null", "--ssh-config", "missing"}).wait(), 2);
  EXPECT_THAT(output(), HasSubstr("--ssh-config: missing: No such file"));
  EXPECT_FALSE(keeps(""));

  launch({"--local"});
  EXPECT_EQ(finish().steps(1), "0-20");
}

}  // namespace
}  // namespace ergoswarm
