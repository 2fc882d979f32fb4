#include <csignal>
#include <fstream>

#include <fmt/core.h>

#include "ergoswarm/tests/hosts/run_on_hosts.h"

namespace ergoswarm {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* kRefuseSsh = "tcp dport 22 reject with tcp reset";

TEST_F(RunOnHosts, AgentsOutliveAKilledLauncherAndAttachMissesNoRow) {
  const TestHost& alpha = lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta", {.clock_ahead = std::chrono::hours(7)});
  write_mission(2, 60, R"(hosts: [alpha, beta]
stations: [{position: [50, 50]}]
coordinator: {}
events: [{at: 0.5, partition: [scout-1, scout-2]}])",
                "max_speed: 10, battery: {endurance: 100, recharge: 8, charge: 0.3}");
  Program& launcher = launch();
  ASSERT_TRUE(reaches(0, 1) && reaches(1, 1));
  const Finished rival = laptop().run({"ergoswarm", "attach", "out"});
  EXPECT_EQ(rival.status, 2);
  EXPECT_THAT(rival.output, HasSubstr("another launcher"));

  launcher.signal(SIGKILL);
  ASSERT_EQ(launcher.wait(), 128 + SIGKILL);
  // The start of an entry of 100 bytes, as a crash in the middle of a write leaves it.
  std::ofstream(laptop().file("out/recording.bin"), std::ios::app) << "\x64\x12";
  const Program& successor = attach({"--gateway"});

  const Recorded all = finish();
  EXPECT_THAT(successor.output(), testing::HasSubstr("steer  http://127.0.0.1:"));
  EXPECT_EQ(all.steps(0), "0-600");
  EXPECT_EQ(all.steps(1), "0-600");
  // The second launcher has started a ground and a coordinator of its own.
  for (const int agent : {0, 1}) {
    EXPECT_GE(all.charges(agent), 1);
    EXPECT_GT(all.rows[agent].back().advice_version(), all.rows[agent].at(300).advice_version());
  }
  EXPECT_THAT(all.headcounts(v1::MODE_CHARGE), testing::Each(testing::Le(1)));
  EXPECT_FALSE(keeps("coordinator.bundle") || keeps("ground.bundle") || keeps("gateway.state"));
  EXPECT_EQ(all.notes.size(), 1);
  EXPECT_EQ(laptop().shell("grep -c 'flying from' out/agents.log"), "2\n");
  EXPECT_TRUE(comes_clean(alpha));
  EXPECT_TRUE(comes_clean(beta));
  EXPECT_EQ(attach().wait(), 2);
  EXPECT_THAT(output(), HasSubstr("holds no run that is still on its hosts"));
}

TEST_F(RunOnHosts, KillsRestartsAndJoinsHappenWithNoLauncher) {
  const TestHost& alpha = lan().add_host("alpha");
  laptop().write("settings/ssh", "Host far\n  HostName alpha\n");
  write_mission(3, 30, R"(hosts: [far]
events:
  - {at: 5, kill: scout-1}
  - {at: 15, join: scout-3}
  - {at: 20, restart: scout-1}
  - {at: 25, kill: scout-2})",
                "max_speed: 1, battery: {endurance: 1000, recharge: 100}");
  ASSERT_EQ(launch({"--detach", "--ssh-config", "settings/ssh"}).wait(), 0);
  ASSERT_TRUE(eventually([&] { return alpha.run({"pgrep", "ergoswarm"}).status == 1; }));
  laptop().shell("cd /; ergoswarm attach ~/out");

  const Recorded all = recorded();
  EXPECT_TRUE(all.complete);
  EXPECT_EQ(all.steps(0), "0-49 200-300");
  EXPECT_EQ(all.steps(1), "0-249");
  EXPECT_EQ(all.steps(2), "150-300");
  EXPECT_TRUE(same_place(all.rows[0].at(49), all.rows[0].at(50)));
  EXPECT_LT(all.rows[0].at(49).battery(), 1);
  EXPECT_EQ(all.rows[0].at(50).battery(), all.rows[0].at(49).battery());
  EXPECT_EQ(all.notes.size(), 4) << testing::PrintToString(all.notes);
}

TEST_F(RunOnHosts, NothingOverwritesASwarmThatALaptopsShutdownHasLeftFlying) {
  const TestHost& alpha = lan().add_host("alpha");
  write_mission(3, kEndless, "hosts: [alpha]");
  Program& launcher = launch();
  ASSERT_TRUE(reaches(0, 1) && reaches(1, 1) && reaches(2, 1));
  const std::string doomed = pid("scout-3");
  // Nor does an agent depend on its supervisor.
  alpha.shell(fmt::format("kill -KILL $(ps -o ppid= {})", pid("scout-2")));
  launcher.signal(SIGTERM);
  ASSERT_EQ(launcher.wait(), 0);
  alpha.shell(fmt::format("kill -KILL $(ps -o ppid= {0}) {0}", doomed));
  ASSERT_TRUE(eventually([&] { return flying_on(alpha) == 2; }));

  EXPECT_EQ(launch({"--overwrite"}).wait(), 2);
  EXPECT_THAT(output(), HasSubstr("may still be flying"));
  EXPECT_EQ(laptop().run({"ergoswarm", "sim", "mission.yaml", "-o", "out", "--overwrite"}).status,
            2);
  EXPECT_EQ(launch({"--overwrite", "--local"}).wait(), 2);
  EXPECT_EQ(
      laptop().run({"ergoswarm", "deploy", "mission.yaml", "-o", "out", "--overwrite"}).status, 2);
  EXPECT_EQ(flying_on(alpha), 2);
  EXPECT_EQ(laptop().run({"ergoswarm", "status", "out"}).status, 0);

  laptop().shell("mv out/hosts.state kept; echo damaged >out/hosts.state");
  EXPECT_EQ(attach().wait(), 2);
  EXPECT_THAT(output(), HasSubstr("hosts.state: is damaged"));
  laptop().shell("mv kept out/hosts.state");

  EXPECT_EQ(attach({"--stop"}).wait(), 0);
  const Recorded all = recorded();
  EXPECT_THAT(all.notes, testing::UnorderedElementsAre("scout-1 was stopped by the launcher",
                                                       "scout-2 was stopped by the launcher",
                                                       StartsWith("scout-3 ended unexplained"),
                                                       "interrupted"));
  EXPECT_THAT(laptop().shell("cat out/report.html"), HasSubstr(R"("stopped":[true,true,false])"));
  double end_s = 0;
  for (const auto& rows : all.rows) end_s = std::max(end_s, rows.back().time_s());
  EXPECT_THAT(output(), HasSubstr(fmt::format("t = {:g} s: interrupted", end_s)));
  EXPECT_TRUE(comes_clean(alpha));
}

TEST_F(RunOnHosts, RowsFromWhileALinkWasSilentComeOnceItIsBack) {
  const TestHost& alpha = lan().add_host("alpha");
  write_mission(1, kEndless, "hosts: [alpha]");
  launch();
  ASSERT_TRUE(reaches(0, 1));
  alpha.filter({"drop"});
  ASSERT_TRUE(says("no contact with alpha"));
  const double cut_s = recorded().rows[0].back().time_s();
  alpha.filter({});
  ASSERT_TRUE(reaches(0, cut_s + 50));

  const Recorded all = interrupt();
  EXPECT_EQ(all.steps(0), fmt::format("0-{}", all.rows[0].size() - 1));
  EXPECT_THAT(all.notes,
              ElementsAre(StartsWith("no contact with alpha"), "in contact with alpha again",
                          "scout-1 was stopped by the launcher", "interrupted"));
}

TEST_F(RunOnHosts, HostsOutOfReachAtTheEndAreCollectedLaterOrAbandoned) {
  const TestHost& alpha = lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta");
  const TestHost& gamma = lan().add_host("gamma");
  write_mission(3, 20, "hosts: [alpha, beta, gamma]");
  ASSERT_EQ(launch({"--detach"}).wait(), 0);
  beta.filter({kRefuseSsh});
  gamma.filter({kRefuseSsh});

  EXPECT_EQ(attach().wait(), 1);
  EXPECT_THAT(output(), HasSubstr("no contact with beta, gamma, where agents may still be flying"));
  EXPECT_EQ(recorded().steps(0), "0-200");
  EXPECT_FALSE(recorded().complete);
  EXPECT_TRUE(keeps("report.html") && keeps("operator.bundle"));
  EXPECT_TRUE(comes_clean(alpha));

  beta.filter({});
  attach({"--abandon"});
  const Recorded all = finish();
  EXPECT_EQ(all.steps(1), "0-200");
  EXPECT_THAT(all.notes, Contains("scout-3 was abandoned on gamma"));
  EXPECT_FALSE(keeps("operator.bundle"));
}

}  // namespace
}  // namespace ergoswarm
