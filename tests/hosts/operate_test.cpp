#include <csignal>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/tests/hosts/run_on_hosts.h"

namespace ergoswarm {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

// `status` and `send`, from the laptop, on the folder of a run on hosts.
class OperateOnHosts : public RunOnHosts {
 protected:
  using Agents = nlohmann::json;

  std::string send(const std::string& words) {
    return laptop().shell("ergoswarm send out " + words);
  }

  /// Waits until `status` has an answer from that many agents, and the condition holds of them.
  [[nodiscard]] bool shows(int answering, const std::function<bool(const Agents&)>& holds) {
    return eventually([&] {
      const Finished status = laptop().run({"sh", "-c", "ergoswarm status out --json 2>/dev/null"});
      if (status.output.empty()) return false;
      const Agents agents = nlohmann::json::parse(status.output).at("agents");
      const auto answers = [](const Agents& agent) { return agent.at("answers") == true; };
      return std::count_if(agents.begin(), agents.end(), answers) == answering && holds(agents);
    });
  }

  [[nodiscard]] bool shows_modes(const std::vector<std::string>& modes) {
    const auto silent = std::ranges::count(modes, "silent");
    return shows(static_cast<int>(std::ssize(modes) - silent), [&](const Agents& agents) {
      return std::equal(
          modes.begin(), modes.end(), agents.begin(),
          [](const auto& mode, const Agents& agent) { return agent["mode"] == mode; });
    });
  }

  /// Whether every agent has the same covered time of each, and some. It needs a team at rest.
  [[nodiscard]] static bool ledgers_agree(const Agents& agents) {
    for (const Agents& agent : agents) {
      for (std::size_t other = 0; other < agents.size(); ++other) {
        const double own_s = agents[other]["links"][other]["covered_s"];
        if (own_s <= 0 || agent["links"][other]["covered_s"] != own_s) return false;
      }
    }
    return true;
  }
};

TEST_F(OperateOnHosts, CommandsWorkWithOrWithoutALauncherAndEachIsToldOnce) {
  const TestHost& alpha = lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta");
  write_mission(2, kEndless,
                fmt::format("hosts: ['{}', {{ssh: beta, address: beta-v6}}]", alpha.ipv6()));
  Program& launcher = launch();
  ASSERT_TRUE(reaches(0, 1) && reaches(1, 1));
  send("pause scout-1");
  ASSERT_TRUE(shows_modes({"pause", "cover"}));
  ASSERT_TRUE(says("command: pause scout-1"));
  launcher.signal(SIGHUP);
  ASSERT_EQ(launcher.wait(), 0);

  send("pause --wait 60");
  ASSERT_TRUE(shows(2, ledgers_agree));
  send("resume");
  ASSERT_TRUE(shows_modes({"cover", "cover"}));

  attach();
  ASSERT_TRUE(says("command: resume all"));
  send("stop");
  const Recorded all = finish();
  EXPECT_THAT(all.notes, ElementsAre("command: pause scout-1", "command: pause all",
                                     "command: resume all", "command: stop all"));
  for (const auto& rows : all.rows) EXPECT_EQ(rows.back().mode(), v1::MODE_STOP);
  EXPECT_FALSE(keeps("operator.bundle"));
  EXPECT_TRUE(comes_clean(alpha));
  EXPECT_TRUE(comes_clean(beta));
}

TEST_F(OperateOnHosts, AttachCallsOffTheJoinOfAnAgentWhoseTeamWasToldToStop) {
  const TestHost& alpha = lan().add_host("alpha");
  write_mission(2, kEndless, "hosts: [alpha]\nevents: [{at: 1400, join: scout-2}]");
  ASSERT_EQ(launch({"--detach"}).wait(), 0);
  ASSERT_TRUE(shows_modes({"cover", "silent"}));
  EXPECT_THAT(send("stop"), HasSubstr("`ergoswarm attach out` ends it too"));
  ASSERT_TRUE(eventually([&] { return flying_on(alpha) == 0; }));

  attach();
  const Recorded all = finish();
  EXPECT_EQ(all.steps(1), "");
  EXPECT_THAT(all.notes, ElementsAre("command: stop all"));
  EXPECT_TRUE(comes_clean(alpha));
}

TEST_F(OperateOnHosts, AttachEndsAnAgentThatWasCutOffWhenItsTeamWasToldToStop) {
  const TestHost& alpha = lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta");
  write_mission(2, kEndless, "hosts: [alpha, beta]");
  ASSERT_EQ(launch({"--detach"}).wait(), 0);
  ASSERT_TRUE(shows_modes({"cover", "cover"}));
  beta.filter({"meta l4proto tcp reject with tcp reset"});
  EXPECT_THAT(send("stop --via scout-1"), HasSubstr("not by scout-2"));
  ASSERT_EQ(attach().wait(), 1);
  ASSERT_TRUE(comes_clean(alpha));

  beta.filter({});
  attach();
  const Recorded all = finish();
  EXPECT_THAT(all.notes, testing::IsSupersetOf({"scout-2 missed the command to stop",
                                                "scout-2 was stopped by the launcher"}));
  EXPECT_THAT(all.notes, testing::Not(Contains(HasSubstr("scout-1"))));
  EXPECT_LT(all.rows[1].back().time_s(), kEndless);
  EXPECT_TRUE(comes_clean(beta));
}

TEST_F(OperateOnHosts, TheLauncherGivesTheMissionsOwnCommands) {
  lan().add_host("alpha");
  write_mission(2, kEndless, "hosts: [alpha]\nevents: [{at: 3, send: stop, via: scout-2}]");
  EXPECT_EQ(launch({"--detach"}).wait(), 2);
  EXPECT_THAT(output(), HasSubstr("only a launcher can sign"));

  launch();
  const Recorded all = finish();
  EXPECT_THAT(all.notes, ElementsAre(HasSubstr("stop all")));
  for (const auto& rows : all.rows) {
    EXPECT_EQ(rows.back().mode(), v1::MODE_STOP);
    EXPECT_GE(rows.back().time_s(), 2.5);
  }
}

TEST_F(OperateOnHosts, ACommandAndTheLedgersCrossAPartitionOnceItHeals) {
  const TestHost& alpha = lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta");
  write_mission(3, kEndless, "hosts: [{ssh: alpha, agents: scout-1}, beta]");
  launch();
  ASSERT_TRUE(
      shows(3, [](const Agents& agents) { return agents[0]["links"][2]["covered_s"] > 0; }));

  alpha.filter({fmt::format("ip saddr {} drop", beta.ipv4())});
  beta.filter({fmt::format("ip saddr {} drop", alpha.ipv4())});
  ASSERT_TRUE(shows(3, [](const Agents& agents) { return agents[0]["links"][2]["age_s"] > 10; }));
  EXPECT_THAT(laptop().shell("ergoswarm send out pause --via scout-1"),
              HasSubstr("not by scout-2, scout-3"));
  ASSERT_TRUE(shows_modes({"pause", "cover", "cover"}));

  alpha.filter({});
  beta.filter({});
  EXPECT_TRUE(shows_modes({"pause", "pause", "pause"}));
  EXPECT_TRUE(shows(3, ledgers_agree));
  const Recorded all = interrupt();
  for (int agent = 0; agent < 3; ++agent) {
    EXPECT_EQ(all.steps(agent), fmt::format("0-{}", all.rows[agent].size() - 1));
  }
}

// SSH suffers too, so the launcher may lose contact and dial again.
TEST_F(OperateOnHosts, ThirtyPercentLossCostsNoRowAndStopsNoCommand) {
  const TestHost& alpha = lan().add_host("alpha");
  const TestHost& beta = lan().add_host("beta");
  write_mission(2, kEndless, "hosts: [alpha, beta]");
  launch();
  ASSERT_TRUE(reaches(0, 2) && reaches(1, 2));
  for (const TestHost* host : {&alpha, &beta}) {
    host->filter({"meta l4proto tcp numgen random mod 100 < 30 drop"});
  }
  const double impaired_s = recorded().rows[0].back().time_s();
  ASSERT_TRUE(reaches(0, impaired_s + 20) && reaches(1, impaired_s + 20));
  ASSERT_TRUE(eventually([&] {
    return laptop().run({"ergoswarm", "send", "out", "pause", "--via", "scout-1"}).status == 0;
  }));
  EXPECT_TRUE(shows_modes({"pause", "pause"}));
  EXPECT_TRUE(shows(2, ledgers_agree));

  for (const TestHost* host : {&alpha, &beta}) host->filter({});
  send("stop");
  const Recorded all = finish();
  EXPECT_THAT(all.notes, Contains("command: pause all"));
  for (int agent = 0; agent < 2; ++agent) {
    EXPECT_EQ(all.steps(agent), fmt::format("0-{}", all.rows[agent].size() - 1));
    EXPECT_EQ(all.rows[agent].back().mode(), v1::MODE_STOP);
  }
}

}  // namespace
}  // namespace ergoswarm
