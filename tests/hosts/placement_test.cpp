#include "ergoswarm/deploy/remote/ssh/placement.h"

#include <gmock/gmock.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/tests/mission/missions.h"
#include "ergoswarm/tests/scratch_folder.h"
#include "ergoswarm/transport/zmq/address.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

std::vector<std::string> placed(const std::string& hosts, std::string_view ssh_config) {
  const ScratchFolder scratch;
  std::vector<std::string> endpoints;
  for (const v1::Address& address :
       host_addresses(small_mission({"hosts=" + hosts}), scratch.write("config", ssh_config))) {
    EXPECT_EQ(address.agent(), endpoints.size());
    EXPECT_EQ(address.telemetry_port(), address.port() + 1);
    endpoints.push_back(main_endpoint(address).text());
  }
  return endpoints;
}

TEST(Placement, TakesAddressesFromTheMissionOrElseFromSsh) {
  EXPECT_THAT(placed("[pi@mast, {ssh: mast, address: mast.test, port: 9000}, 'ssh://b.test:22']",
                     "Host mast\n  HostName 2001:db8::7\n"),
              testing::ElementsAre("[2001:db8::7]:7400", "[2001:db8::7]:7402", "mast.test:9000",
                                   "b.test:7400"));
}

TEST(Placement, RefusesAddressesThatCannotWork) {
  EXPECT_THAT([] { placed("[a, b]", "HostName 192.0.2.7\n"); },
              testing::ThrowsMessage<BadInput>(HasSubstr("a and b are both at 192.0.2.7")));
  EXPECT_THAT([] { placed("[a, tunnel]", "Host tunnel\n  HostName 127.0.0.1\n"); },
              testing::ThrowsMessage<BadInput>(HasSubstr("cannot reach tunnel at 127.0.0.1")));
  EXPECT_THAT([] { placed("[a]", "Nonsense 1\n"); },
              testing::ThrowsMessage<BadInput>(HasSubstr("bad configuration options")));
}

}  // namespace
}  // namespace ergoswarm
