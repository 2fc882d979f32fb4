#include <zmq.hpp>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/node/body/detector_link.h"
#include "ergoswarm/agent/vehicle/real/bridge_craft.h"
#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/tests/released/version_1.h"
#include "ergoswarm/tests/system/harness.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Version1Frames, OfTheTeamAndTheStationsSayWhatTheyDid) {
  const Swarm swarm("patrol", "operator.bundle");
  const v1::Mission& mission = swarm.bundle().mission();
  EXPECT_EQ(swarm.frame("hello").hello().address().port(), 7402);
  EXPECT_EQ(swarm.frame("directory").directory().addresses_size(), 2);

  const v1::Telemetry row = swarm.frame("telemetry").telemetry();
  EXPECT_TRUE(is_sound(row, mission));
  EXPECT_EQ(row.mode(), v1::MODE_CHARGE);
  EXPECT_EQ(row.status().view_size(), 4 * 3);

  const v1::Report report = swarm.frame("report").report();
  EXPECT_TRUE(is_sound(report.telemetry(), mission));
  EXPECT_EQ(report.links_size(), 3);
  EXPECT_EQ(report.receipts_size(), 4);

  EXPECT_EQ(swarm.frame("dockmaster").inquiry().dockmaster().process(),
            report.dockmaster().process());
  EXPECT_EQ(swarm.frame("dock_request").dock_request().time_s(), 28.5);
  EXPECT_EQ(swarm.frame("dock_permit").dock_permit().until_s(), 84);
}

TEST(Version1Frames, OfTheGroundCarryRecordsAndFinds) {
  const Swarm swarm("yard", "operator.bundle");
  const RecordRules rules = record_rules(swarm.scenario());
  const v1::Visit visit = swarm.frame("visit").visit();
  EXPECT_TRUE(is_position(visit.position(), swarm.bundle().mission()));
  for (const v1::Bulletin& message : {visit.bulletin(), swarm.frame("marks").marks()}) {
    const BulletinPtr bulletin = read_bulletin(rules, message);
    ASSERT_NE(bulletin, nullptr);
    Agent ghost(swarm.scenario(), {1, 1}, 0);
    ghost.hear(last_step(swarm.bundle().mission()), *bulletin);
    const Ledger::Entry* rover = ghost.ledger().latest(0);
    ASSERT_NE(rover, nullptr);
    const std::vector<v1::Find>& finds = rover->record->standing.findings.finds;
    ASSERT_EQ(finds.size(), 1);
    EXPECT_THAT((std::array{finds[0].x(), finds[0].y()}), ElementsAre(4, 5));
  }
}

TEST(Version1Bridge, IsUnderstoodAndGetsTheCommandsThatItKnows) {
  const Swarm swarm("yard", "operator.bundle");
  BridgeCraft craft(swarm.scenario(), 0);
  const std::string state = bytes_of(released("yard/frames/bridge_state.bin"));
  ASSERT_TRUE(craft.receive(0, state));
  const Craft::Sight sight = craft.sight(0);
  ASSERT_TRUE(sight.has_fresh_fix(0));
  EXPECT_EQ(sight.fix.value_or(Craft::Fix{}).state.position, Point(3, 4, 0));
  EXPECT_NEAR(sight.battery.value_or(0), 0.99983, 1e-5);

  v1::BridgeCommand then;
  ASSERT_TRUE(then.ParseFromString(bytes_of(released("yard/frames/bridge_command.bin"))));
  ASSERT_EQ(then.velocity_size(), 2);
  craft.steer(0, Point(then.velocity(0), then.velocity(1), 0));
  v1::BridgeCommand now;
  ASSERT_TRUE(now.ParseFromString(craft.take_outgoing().at(0)));
  EXPECT_EQ(now.format_version(), then.format_version());
  EXPECT_THAT(now.velocity(), testing::ElementsAreArray(then.velocity()));
}

TEST(Version1Detector, IsHeardAndALaterOneIsNot) {
  v1::Mission mission = read_bundle(released("yard/operator.bundle")).mission();
  const ReservedPort port;
  mission.mutable_agents(0)->mutable_sensor()->mutable_detector()->set_number(port.endpoint().port);
  EventLoop loop;
  std::vector<std::string> log;
  DetectorLink link(loop, mission, 0, [&](const std::string& line) { log.push_back(line); });

  const std::string frame = bytes_of(released("yard/frames/detection.bin"));
  v1::Detection later;
  later.set_format_version(v1::FORMAT_VERSION + 1);
  zmq::context_t context;
  zmq::socket_t detector(context, zmq::socket_type::dealer);
  detector.set(zmq::sockopt::linger, 0);
  detector.connect("tcp://" + port.endpoint().text());
  ASSERT_TRUE(detector.send(zmq::buffer(later.SerializeAsString())));
  ASSERT_TRUE(detector.send(zmq::buffer(frame)));

  std::vector<v1::Detection> heard;
  ASSERT_TRUE(eventually(loop, [&] { return !heard.empty() || !(heard = link.take()).empty(); }));
  ASSERT_EQ(heard.size(), 1);
  EXPECT_THAT(heard[0].position(), ElementsAre(4, 5));
  EXPECT_FLOAT_EQ(heard[0].confidence(), 0.9F);
  EXPECT_THAT(log, ElementsAre(HasSubstr("format_version")));
}

}  // namespace
}  // namespace ergoswarm
