#include <array>
#include <random>
#include <set>
#include <span>

#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/tests/mission/areas/area_files.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

TEST_F(AreaFiles, GroundBehindAWallIsLeftOutUnlessAnAgentStartsThere) {
  const std::string walled = yard_without({{60, 0, 60.01, 50}});
  const nlohmann::json json = checked(walled, {"agents.0.start=[10, 10]"});
  EXPECT_NEAR(json["area_m2"], 4999.5, 1e-9);
  EXPECT_NEAR(json["area_centroid"]["x"], 50, 0.01);
  EXPECT_EQ(json["reachable_m2"], 3000);
  EXPECT_NEAR(json["target_centroid"]["x"], 30, 0.01);
  EXPECT_EQ(
      load(walled, {"agents.0.count=2", "agents.0.start=[[10, 10], [90, 10]]"}).area().free_size(),
      2);
}

TEST_F(AreaFiles, PartsThatTouchAtAPointAreNotConnected) {
  EXPECT_EQ(checked(yard_without({{0, 20, 40, 50}, {40, 0, 100, 20}}),
                    {"agents.0.start=[10, 10]"})["reachable_m2"],
            800);
}

TEST_F(AreaFiles, AKeepOutDrawnUpToTheBoundaryInDegreesLeavesNoWayPast) {
  folder_.write("wall.json", polygon(box(8.03, 47, 8.04, 47.01)));
  const v1::Area area =
      load(file("a.json", polygon(box(8, 47, 8.1, 47.01)), "keep_out: [{file: wall.json}]")).area();
  EXPECT_EQ(area.unreachable_size(), 1);
}

TEST_F(AreaFiles, AStartInAKeepOutBelongsToTheNearestPart) {
  const std::string area = yard_without({{60, 0, 80, 50}});
  EXPECT_EQ(checked(area, {"agents.0.start=[69, 9]"})["reachable_m2"], 3000);
  EXPECT_EQ(checked(area, {"agents.0.start=[72, 9]"})["reachable_m2"], 1000);
  EXPECT_THAT(describe_mission(load(area, {"agents.0.start=[72, 9]"})),
              HasSubstr("agent-1 starts in a keep-out, 8 m from free ground"));
}

TEST_F(AreaFiles, ABerthLeavesOutTheRoomBehindANarrowDoorButKeepsTheCorners) {
  const std::string rooms = yard_without({{60, 0, 61, 23}, {60, 27, 61, 50}});
  EXPECT_EQ(
      load(rooms, {"agents.0.start=[10, 10]", "safety.clearance=1.9"}).area().unreachable_size(),
      0);
  const v1::Mission mission = load(rooms, {"agents.0.start=[10, 10]", "safety.clearance=2.1"});
  ASSERT_EQ(mission.area().free_size(), 1);
  ASSERT_EQ(mission.area().unreachable_size(), 1);
  EXPECT_NEAR(area_of(mission.area().free(0)), 3002, 4);
  EXPECT_NEAR(area_of(mission.area().free(0)) + area_of(mission.area().unreachable(0)), 4954, 1e-6);
  for (const Point& corner : {Point(0.01, 0.01, 0), Point(59.99, 49.99, 0)}) {
    EXPECT_TRUE(free_space(mission).contains(corner));
  }
}

TEST_F(AreaFiles, ABerthKeepsAStripAlongAWallButNotAClosetTooSmallToStandIn) {
  const std::vector<std::string> wide = {"agents.0.start=[50, 40]", "safety.clearance=5"};
  EXPECT_EQ(load(yard_without({{20, 3, 80, 20}}), wide).area().unreachable_size(), 0);
  const v1::Area closet = load(yard_without({{0, 8, 9, 9}, {8, 1, 9, 9}}), wide).area();
  ASSERT_EQ(closet.unreachable_size(), 1);
  EXPECT_NEAR(area_of(closet.unreachable(0)), 67, 4);
}

// The points of a grid that a flood from the start gets to while it keeps `room` from the walls.
std::vector<Point> flooded_points(const FreeSpace& space, const Point& start, double room) {
  std::vector<Point> points = {start};
  std::set<std::pair<double, double>> seen = {{start.x(), start.y()}};
  for (size_t next = 0; next < points.size(); ++next) {
    for (const Point& step : {Point(2, 0, 0), Point(-2, 0, 0), Point(0, 2, 0), Point(0, -2, 0)}) {
      const Point to = points[next] + step;
      if (!seen.contains({to.x(), to.y()}) && space.clearance(points[next], to) > room) {
        seen.emplace(to.x(), to.y());
        points.push_back(to);
      }
    }
  }
  return points;
}

TEST_F(AreaFiles, AmongRandomKeepOutsNothingThatAFloodReachesIsLeftOut) {
  std::mt19937 random(4);
  const auto up_to = [&](unsigned most) {
    return static_cast<double>(random() % (100 * most)) / 100;
  };
  int with_rooms = 0;
  for (int trial = 0; trial < 30; ++trial) {
    std::string area = "{size: [100, 50], keep_out: [";
    for (int zone = 0; zone < 5; ++zone) {
      const std::array at = {up_to(100), up_to(50), up_to(100), up_to(50), up_to(100), up_to(50)};
      area += fmt::format("{{polygon: [[{}, {}], [{}, {}], [{}, {}]]}}, ", at[0], at[1], at[2],
                          at[3], at[2] + 3, at[3] + 2);
      area += fmt::format("{{circle: {{center: [{}, {}], radius: 6}}}}, ", at[4], at[5]);
    }
    area += "]}";
    const double berth_m = 0.5 + up_to(3);
    const v1::Mission bare = load(area, {"agents.0.start=[6, 6]"});
    const v1::Mission wide =
        load(area, {"agents.0.start=[6, 6]", fmt::format("safety.clearance={}", berth_m)});
    const auto figure = [](const v1::Mission& mission, const char* name) -> double {
      return nlohmann::json::parse(describe_mission_json(mission))[name];
    };
    EXPECT_NEAR(figure(wide, "area_m2"), figure(bare, "area_m2"), 1e-5) << area;
    with_rooms += figure(wide, "reachable_m2") < figure(bare, "reachable_m2") - 1 ? 1 : 0;
    ASSERT_EQ(wide.area().free_size(), 1) << area;

    const FreeSpace left = free_space(wide);
    const std::vector<Point> reached = flooded_points(free_space(bare), {6, 6, 0}, 1.02 * berth_m);
    for (const Point& point : std::span(reached).subspan(1)) {
      ASSERT_GT(left.clearance(point), berth_m) << area;
    }
  }
  EXPECT_GE(with_rooms, 10);
}

}  // namespace
}  // namespace ergoswarm
