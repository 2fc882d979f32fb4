#include "ergoswarm/mission/model/hosts.h"

#include <gmock/gmock.h>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Hosts, ShareOutEvenlyTheAgentsThatNoneNames) {
  const v1::Mission mission =
      small_mission({"agents.0.count=6", "hosts=[a, {ssh: b, agents: [relay, scout-2]}, pi@c]"});
  EXPECT_THAT(mission.hosts(0).agents(), ElementsAre(0, 2, 3));
  EXPECT_THAT(mission.hosts(1).agents(), ElementsAre(6, 1));
  EXPECT_THAT(mission.hosts(2).agents(), ElementsAre(4, 5));
  EXPECT_EQ(host_of(mission, 5).ssh(), "pi@c");
}

TEST(Hosts, AreDescribedWithTheirAgentsAndPorts) {
  const v1::Mission mission = small_mission(
      {"hosts=[{ssh: 'ssh://pi@[2001:db8::7]:2222', address: '[2001:db8::7]', agents: scout}, "
       "{ssh: b, port: 9000}, 'fe80::1%eth0']"});
  EXPECT_THAT(describe_mission(mission),
              HasSubstr("Hosts    ssh://pi@[2001:db8::7]:2222 at 2001:db8::7: scout-1 to scout-3 "
                        "on ports 7400 to 7405\n"
                        "         b: relay-1 on ports 9000 to 9001\n"
                        "         fe80::1%eth0: unused, as no agent is left for it\n"));
}

TEST(Hosts, AreTheSameInTheResolvedMission) {
  const LoadedMission loaded = parse_mission(
      std::string(kSmallMission) + "hosts: ['::1', {ssh: b, program: \"~/it's $(here); x\"}]", "m",
      {});
  EXPECT_EQ(parse_mission(loaded.resolved_yaml, "m", {}).mission.SerializeAsString(),
            loaded.mission.SerializeAsString());
}

TEST(Hosts, ThatCannotWorkAreRefusedWithTheCause) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"hosts=[-oProxyCommand=x]"}, "expected an SSH destination"},
      {{"hosts=[pi@-x]"}, "expected an SSH destination"},
      {{"hosts=['ssh://-x@a']"}, "expected an SSH destination"},
      {{"hosts=['ssh://%24x@a']"}, "expected an SSH destination"},
      {{"hosts=['a;b']"}, "expected an SSH destination"},
      {{"hosts=['$(a)@b']"}, "expected an SSH destination"},
      {{"hosts=['a b']"}, "expected an SSH destination"},
      {{"hosts=['a:22']"}, "ssh://HOST:PORT"},
      {{"hosts=[{address: a}]"}, "hosts.0.ssh: missing"},
      {{"hosts=[{ssh: a, address: 'a:7400'}]"}, "with no port"},
      {{"hosts=[{ssh: a, program: -x}]"}, "with no - at its start"},
      {{"hosts=[{ssh: a, port: 65530}]"}, "ports 65530 to 65537"},
      {{"hosts=[a, a]"}, "a is listed twice with the same ports; expected a `port` above 7403"},
      {{"hosts=[{ssh: a, agents: scout}]"}, "relay-1 is on no host"},
      {{"hosts=[{ssh: a, agents: scout}, {ssh: b, agents: scout-2}]"}, "scout-2 is on two hosts"},
      {{"hosts=[a]", "comms={scheme: stigmergic, range: 5}"}, "stand-in beside the launcher"},
  };
  for (const auto& each : cases) {
    EXPECT_THAT([&] { small_mission(each.first); },
                testing::ThrowsMessage<BadInput>(HasSubstr(each.second)))
        << each.first.front();
  }
}

}  // namespace
}  // namespace ergoswarm
