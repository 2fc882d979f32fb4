#include "ergoswarm/transport/link/topology.h"

#include <gtest/gtest.h>

#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

constexpr std::uint32_t kRelay = 3;

TEST(Topology, AllToAllReachesAnywhereEvenIfARangeIsGiven) {
  const v1::Mission mission = small_mission({"comms.range=5"});
  const Topology topology(mission);
  EXPECT_FALSE(topology.depends_on_position());
  EXPECT_TRUE(topology.in_reach({0, 0, 0}, {200, 100, 0}));
  EXPECT_TRUE(topology.connected(0, kRelay, 50));
}

TEST(Topology, RangeIsAStraightLineInAllThreeAxes) {
  const v1::Mission mission = small_mission({"comms={scheme: range_limited, range: 13}"});
  const Topology topology(mission);
  EXPECT_TRUE(topology.depends_on_position());
  EXPECT_TRUE(topology.in_reach({1, 1, 1}, {4, 5, 13}));
  EXPECT_FALSE(topology.in_reach({1, 1, 1}, {4, 5, 13.01}));
}

TEST(Topology, TheRangeLimitsBulletinsAndPerhapsDispatchesButNeverBeacons) {
  using enum Topology::Traffic;
  const v1::Mission mission = small_mission({"comms={scheme: range_limited, range: 13}"});
  const Topology::End here{0, {0, 0, 0}};
  const Topology::End far_off{1, {14, 0, 0}};
  for (const bool limits_dispatches : {false, true}) {
    const Topology topology(mission, limits_dispatches);
    EXPECT_FALSE(topology.carries(kBulletin, here, far_off, 0));
    EXPECT_TRUE(topology.carries(kBeacon, here, far_off, 0));
    EXPECT_NE(topology.carries(kDispatch, here, far_off, 0), limits_dispatches);
  }
}

TEST(Topology, NothingIsSentOrHeardInAJammedCircleButSignalsCrossIt) {
  const v1::Mission mission =
      small_mission({"comms.jammed=[{circle: {center: [100, 20], radius: 10}}]"});
  const Topology topology(mission);
  EXPECT_TRUE(topology.depends_on_position());
  EXPECT_FALSE(topology.in_reach({105, 25, 70}, {0, 0, 0}));
  EXPECT_FALSE(topology.in_reach({0, 0, 0}, {105, 25, 0}));
  EXPECT_TRUE(topology.in_reach({89, 20, 0}, {108, 28, 0}));
}

TEST(Topology, AJammedPolygonMayBeConcave) {
  const v1::Mission mission = small_mission(
      {"comms.jammed=[{polygon: [[10, 10], [70, 10], [70, 50], [40, 20], [10, 50]]}]"});
  const Topology topology(mission);
  EXPECT_TRUE(topology.jammed({15, 40, 0}));
  EXPECT_TRUE(topology.jammed({65, 40, 0}));
  EXPECT_FALSE(topology.jammed({40, 40, 0}));
  // These are level with corners.
  EXPECT_TRUE(topology.jammed({20, 20, 0}));
  EXPECT_FALSE(topology.jammed({5, 20, 0}));
  EXPECT_FALSE(topology.jammed({5, 50, 0}));
}

TEST(Topology, AOneWayLinkBlocksOnlyTheWayBack) {
  const v1::Mission mission =
      small_mission({"comms.one_way=[{from: relay, to: [scout-1, scout-2]}]"});
  const Topology topology(mission);
  EXPECT_TRUE(topology.connected(kRelay, 0, 0));
  EXPECT_FALSE(topology.connected(0, kRelay, 0));
  EXPECT_FALSE(topology.connected(1, kRelay, 0));
  EXPECT_TRUE(topology.connected(2, kRelay, 0));
  EXPECT_TRUE(topology.connected(0, 1, 0));
}

TEST(Topology, APartitionHoldsFromItsStepUntilItIsReplacedOrHealed) {
  const v1::Mission mission =
      small_mission({"events=[{at: 10, partition: [[scout-1, scout-2]]}, {at: 15, kill: scout-3},"
                     " {at: 20, partition: [scout-1, relay]}, {at: 30, heal: true}]"});
  const Topology topology(mission);
  EXPECT_TRUE(topology.connected(0, kRelay, 9.9));
  for (const double now : {10 - 1e-9, 19.9}) {
    EXPECT_FALSE(topology.connected(0, kRelay, now));
    EXPECT_FALSE(topology.connected(kRelay, 0, now));
    EXPECT_TRUE(topology.connected(0, 1, now));
    EXPECT_TRUE(topology.connected(2, kRelay, now));
  }
  EXPECT_FALSE(topology.connected(0, 1, 20));
  EXPECT_TRUE(topology.connected(1, 2, 20));
  EXPECT_FALSE(topology.connected(0, kRelay, 29.9));
  EXPECT_TRUE(topology.connected(0, kRelay, 30));
}

}  // namespace
}  // namespace ergoswarm
