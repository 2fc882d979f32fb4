#include "ergoswarm/tests/hosts/harness/lan.h"

#include <gmock/gmock.h>

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

TEST_F(LanTest, HostsHaveTheirOwnAddressesClocksAndFilters) {
  const TestHost& alpha = lan().add_host("alpha", {.clock_ahead = 5h});
  EXPECT_EQ(laptop().shell("ssh alpha 'hostname; echo ${SSH_CLIENT%% *}'"), "alpha\n192.0.2.1\n");
  EXPECT_EQ(laptop().shell("ssh alpha-v6 'echo ${SSH_CLIENT%% *}'"), "2001:db8::1\n");

  const double laptop_uptime_s = std::stod(laptop().shell("cat /proc/uptime"));
  EXPECT_GE(std::stod(alpha.shell("cat /proc/uptime")), laptop_uptime_s + 5 * 3600 - 1);

  alpha.filter({"tcp dport 22 reject with tcp reset"});
  EXPECT_THAT(laptop().run({"ssh", "alpha", "true"}).output, testing::HasSubstr("refused"));
  alpha.filter({});
  EXPECT_EQ(laptop().run({"ssh", "alpha", "true"}).status, 0);
}

TEST_F(LanTest, NoProcessOutlivesItsHost) {
  std::optional<TestHost> host(std::in_place, "alpha", 2, 0s);
  const std::unique_ptr<Program> sleeper = host->start({"sh", "-c", "echo up; exec sleep 1000"});
  ASSERT_TRUE(eventually([&] { return sleeper->output() == "up\n"; }));
  host.reset();
  EXPECT_EQ(sleeper->wait(), 128 + SIGKILL);
}

}  // namespace
}  // namespace ergoswarm
