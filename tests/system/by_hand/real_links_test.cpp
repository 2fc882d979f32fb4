#include <algorithm>
#include <sstream>

#include <fcntl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sched.h>

#include "ergoswarm/tests/hosts/harness/lan.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

constexpr double kPeriodS = 1;
constexpr std::uint32_t kLanTeam = 4;

// Four agents in real time, two on each of two hosts whose steady clocks are hours apart. No
// multicast or broadcast gets through. The test watches from the laptop, whose links stay good.
class RealLinks : public LanTest {
 protected:
  void SetUp() override {
    LanTest::SetUp();
    if (IsSkipped() || HasFatalFailure()) return;
    hosts_ = {&lan().add_host("alpha", {.has_sshd = false}),
              &lan().add_host("beta", {.has_sshd = false, .clock_ahead = 5h})};
    for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) {
      swarm.plan.addresses[agent].set_host(host(agent).ipv4());
    }
    const Descriptor laptops(
        open(fmt::format("/proc/{}/ns/net", laptop().holder()).c_str(), O_RDONLY));
    ASSERT_EQ(setns(laptops.number(), CLONE_NEWNET), 0);
  }

  void TearDown() override { setns(own_network_.number(), CLONE_NEWNET); }

  [[nodiscard]] const TestHost& host(std::uint32_t agent) const { return *hosts_.at(agent / 2); }

  Program& start(std::uint32_t agent, const std::vector<std::string>& options = {}) {
    return swarm.start(swarm.plan.agent_bundle(agent), options, &host(agent));
  }

  void start_team() {
    impair("accept");
    for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) start(agent);
    ASSERT_TRUE(swarm.share_records());
  }

  // Applies the end of an nftables rule to what each host gets from the other.
  void impair(const std::string& rule) const {
    for (const int side : {0, 1}) {
      hosts_[side]->filter({"meta pkttype { multicast, broadcast } drop",
                            fmt::format("ip saddr {} {}", hosts_[1 - side]->ipv4(), rule)});
    }
  }

  // After minutes of silence TCP tries so seldom that the old connections are as good as dead.
  [[nodiscard]] std::string rule_against_open_connections() const {
    std::istringstream ports(hosts_[0]->shell(fmt::format(
        "ss -Htn state established dst {} | awk '{{ print $3, $4 }}' | sed 's/[^ ]*://g'",
        hosts_[1]->ipv4())));
    std::string pairs;
    for (std::string near, far; ports >> near >> far;) {
      pairs += fmt::format("{0} . {1}, {1} . {0}, ", near, far);
    }
    return fmt::format("tcp sport . tcp dport {{ {} }} drop", pairs);
  }

  void stay_silent_for(double seconds) {
    impair("drop");
    for (int waited_s = 0; waited_s < seconds; waited_s += 30) {
      ASSERT_TRUE(swarm.flies_on(0, std::min(seconds - waited_s, 30.0)));
    }
    ASSERT_GT(swarm.view(0, 2).record_age_s(), seconds - kPeriodS);
    ASSERT_GT(swarm.view(2, 0).record_age_s(), seconds - kPeriodS);
  }

  // The periods until every ledger has all that every agent had published when the link returned.
  [[nodiscard]] double periods_to_agree(const std::string& rule = "accept") {
    impair(rule);
    const double healed_s = swarm.link().time_s();
    std::array<double, kLanTeam> published_s{};
    for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) {
      published_s.at(agent) = swarm.view(agent, agent).covered_s();
    }
    for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) {
      for (std::uint32_t of = 0; of < kLanTeam; ++of) {
        EXPECT_TRUE(
            swarm.shows([&] { return swarm.view(agent, of).covered_s() >= published_s.at(of); }));
      }
    }
    const double periods = (swarm.link().time_s() - healed_s) / kPeriodS;
    fmt::print("The ledgers agreed after {:.1f} periods\n", periods);
    return periods;
  }

  HandSwarm swarm{{.agents = kLanTeam, .speedup = 1}};

 private:
  std::array<const TestHost*, 2> hosts_{};
  Descriptor own_network_{open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC)};
};

TEST_F(RealLinks, LedgersAgreeWithinThreePeriodsOfAShortOrALongSilenceEnding) {
  ASSERT_NO_FATAL_FAILURE(start_team());
  ASSERT_NO_FATAL_FAILURE(stay_silent_for(2));
  EXPECT_LE(periods_to_agree(), 3);

  ASSERT_TRUE(swarm.share_records());
  const std::string old_connections = rule_against_open_connections();
  ASSERT_NO_FATAL_FAILURE(stay_silent_for(8));
  EXPECT_LE(periods_to_agree(old_connections), 3);
}

TEST_F(RealLinks, DISABLED_LedgersAgreeWithinThreePeriodsOfTenMinutesOfSilenceEnding) {
  ASSERT_NO_FATAL_FAILURE(start_team());
  ASSERT_NO_FATAL_FAILURE(stay_silent_for(600));
  EXPECT_LE(periods_to_agree(), 3);
}

constexpr const char* kLossOf30Percent = "numgen random mod 100 < 30 drop";

TEST_F(RealLinks, ATeamFormsSharesAndRelaysACommandThroughThirtyPercentLoss) {
  impair(kLossOf30Percent);
  for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) start(agent);
  ASSERT_TRUE(swarm.share_records());
  const Finished sent = swarm.operate("send", {"pause", "scout-4", "--via", "scout-1"});
  EXPECT_EQ(sent.status, 0) << sent.output;
  EXPECT_TRUE(swarm.shows([&] { return swarm.row(3).mode() == v1::MODE_PAUSE; }));

  ASSERT_NO_FATAL_FAILURE(stay_silent_for(3));
  EXPECT_LE(periods_to_agree(), 3);
}

// A measurement for docs/performance.md.
TEST_F(RealLinks, DISABLED_LedgersAgreeOnALinkThatReturnsWithThirtyPercentLoss) {
  ASSERT_NO_FATAL_FAILURE(start_team());
  for (int round = 0; round < 20; ++round) {
    ASSERT_NO_FATAL_FAILURE(stay_silent_for(6));
    EXPECT_LE(periods_to_agree(kLossOf30Percent), 30);
    ASSERT_TRUE(swarm.flies_on(0, 10));
  }
}

TEST_F(RealLinks, ACommandReachesThoseBehindAPartitionOnceItHeals) {
  ASSERT_NO_FATAL_FAILURE(start_team());
  impair("drop");
  const Finished sent = swarm.operate("send", {"pause", "--via", "scout-1", "--wait", "1"});
  EXPECT_THAT(sent.output, HasSubstr("not by scout-3, scout-4"));
  EXPECT_EQ(swarm.row(3).mode(), v1::MODE_COVER);
  impair("accept");
  EXPECT_TRUE(swarm.shows([&] { return swarm.row(3).mode() == v1::MODE_PAUSE; }));
}

TEST_F(RealLinks, AgentsFindEachOtherByIpv6AndByName) {
  const std::vector<v1::Address> by_ipv4 = swarm.plan.addresses;
  const std::array<std::string, kLanTeam> hosts{host(0).ipv6(), "alpha-v6", "beta", host(3).ipv6()};
  for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) {
    swarm.plan.addresses[agent].set_host(hosts.at(agent));
  }
  // Only the third agent can be reached from the other host by IPv4.
  host(0).filter(
      {fmt::format("ip saddr {} tcp sport != {} drop", host(2).ipv4(), by_ipv4[2].port())});
  for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) start(agent);

  swarm.plan.addresses = by_ipv4;
  for (std::uint32_t agent = 0; agent < kLanTeam; ++agent) {
    for (std::uint32_t other = 0; other < kLanTeam; ++other) {
      ASSERT_TRUE(swarm.shows([&] { return swarm.view(agent, other).processes() == 1; }));
    }
  }
  EXPECT_TRUE(swarm.share_records());
}

TEST_F(RealLinks, WithoutKeysAnAgentListensOnlyIfToldThatItIsInsecure) {
  swarm.plan.insecure = true;
  Program& refusing = start(0);
  EXPECT_EQ(refusing.wait(), 2);
  EXPECT_THAT(refusing.output(), HasSubstr("pass --insecure"));

  for (const std::uint32_t agent : {0, 2}) start(agent, {"--insecure"});
  EXPECT_TRUE(swarm.share_records({0, 2}));
}

TEST_F(RealLinks, AFullDiskIsReportedAndStopsNothing) {
  host(0).shell("mkdir /run/disk; mount -t tmpfs -o size=64k disk /run/disk");
  start(0, {"--state", "/run/disk/state", "--record"});
  start(1);
  ASSERT_TRUE(swarm.shows([&] { return exists(host(0).file("/run/disk/state/checkpoint")); }));

  host(0).shell("cat /dev/zero > /run/disk/ballast || true");
  ASSERT_TRUE(swarm.shows([&] { return !swarm.report(0).disk_fault().empty(); }));
  EXPECT_THAT(swarm.report(0).disk_fault(), HasSubstr("No space left"));
  EXPECT_TRUE(swarm.share_records({0, 1}));
  EXPECT_EQ(swarm.row(0).mode(), v1::MODE_COVER);

  host(0).shell("rm /run/disk/ballast");
  EXPECT_TRUE(swarm.shows([&] { return swarm.report(0).disk_fault().empty(); }));
}

}  // namespace
}  // namespace ergoswarm
