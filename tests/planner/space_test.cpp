#include <numbers>

#include <gtest/gtest.h>

#include "ergoswarm/planner/control/obstacles/corridor.h"
#include "ergoswarm/planner/space/roadmap.h"
#include "ergoswarm/tests/planner/reference.h"

namespace ergoswarm {
namespace {

const Box kMeadow{2, {0, 0, 0}, {100, 100, 0}};
const Ring kMeadowEdge{{0, 0}, {100, 0}, {100, 100}, {0, 100}};

Ring hole(double west, double south, double east, double north) {
  return {{west, south}, {west, north}, {east, north}, {east, south}};
}

TEST(FreeSpace, MeasuresSignedDistancesToRingsAndToTheBox) {
  const FreeSpace space({3, {0, 0, 0}, {100, 100, 20}}, {kMeadowEdge, hole(40, 40, 60, 50)});
  EXPECT_DOUBLE_EQ(space.clearance({37, 36, 10}), 5);
  EXPECT_DOUBLE_EQ(space.clearance({37, 36, 18}), 2);
  EXPECT_DOUBLE_EQ(space.clearance({37, 36, 10}, 1), 1);
  EXPECT_DOUBLE_EQ(space.clearance({50, 43, 10}), -3);
  EXPECT_DOUBLE_EQ(space.clearance({-3, -4, 10}), -5);
  EXPECT_EQ(space.nearest_free({50, 43, 10}), Point(50, 40, 10));
  EXPECT_FALSE(space.contains({50, 43, 10}));
}

TEST(FreeSpace, SeesAWallThatIsThinnerThanAStep) {
  const FreeSpace space(kMeadow, {kMeadowEdge, hole(50, 20, 50.001, 80)});
  EXPECT_EQ(space.clearance({45, 50, 0}, Point(55, 51, 0)), 0);
  EXPECT_DOUBLE_EQ(space.clearance({45, 82, 0}, Point(55, 82, 0)), 2);
}

TEST(FreeSpace, ItsTreeFindsWhatTryingEveryWallFinds) {
  Ring star;
  for (int i = 0; i < 200; ++i) {
    const double angle = std::numbers::pi * i / 100;
    star.emplace_back(Spot(50, 50) +
                      (35 + 14 * scattered(1, i)[0]) * Spot(std::cos(angle), std::sin(angle)));
  }
  const FreeSpace space(kMeadow, {star});
  for (int seed = 0; seed < 100; ++seed) {
    const Spot spot = Spot(50, 50) + 50 * scattered(2, 500 + seed);
    double nearest = HUGE_VAL;
    double winding = 0;
    for (size_t i = 0; i < star.size(); ++i) {
      const Wall wall{star[i], star[(i + 1) % star.size()]};
      nearest = std::min(nearest, (wall.nearest_to(spot) - spot).norm());
      winding += std::atan2(cross(wall.from - spot, wall.to - spot),
                            (wall.from - spot).dot(wall.to - spot));
    }
    EXPECT_NEAR(space.clearance({spot.x(), spot.y(), 0}), winding > 1 ? nearest : -nearest, 1e-9);
  }
}

TEST(FreeSpace, RefusesARingThatIsNone) {
  EXPECT_THROW(FreeSpace(kMeadow, {{{0, 0}, {1, 1}}}), std::invalid_argument);
  EXPECT_THROW(FreeSpace(kMeadow, {{{0, 0}, {1, 1}, {NAN, 0}}}), std::invalid_argument);
}

// Two rooms, joined by a passage 0.4 m wide and 20 m long. The lattice is 3.3 m.
FreeSpace two_rooms() {
  return FreeSpace(kMeadow, {{{0, 0},
                              {40, 0},
                              {40, 71},
                              {60, 71},
                              {60, 0},
                              {100, 0},
                              {100, 100},
                              {60, 100},
                              {60, 71.4},
                              {40, 71.4},
                              {40, 100},
                              {0, 100}}});
}

TEST(Roadmap, FindsADoorThatIsFarNarrowerThanItsLattice) {
  const FreeSpace space = two_rooms();
  const Roadmap roadmap(space, 0.1);
  const Routes routes(roadmap, {10, 10});
  EXPECT_EQ(routes.reached().size(), roadmap.places().size());

  Point from(10, 10, 0);
  double length = 0;
  for (const Spot& corner : routes.to(routes.reached().back())) {
    const Point to(corner.x(), corner.y(), 0);
    EXPECT_GE(space.clearance(from, to), 0.1);
    length += (to - from).norm();
    from = to;
  }
  EXPECT_GT(from.x(), 60);
  const double shortest = std::hypot(30, 61) + 20 + (from - Point(60, 71, 0)).norm();
  EXPECT_NEAR(length, shortest, 0.04 * shortest);
  EXPECT_NEAR(roadmap.diameter(), 2 * std::hypot(40, 71) + 20, 18);
}

TEST(Roadmap, TakesNoVehicleThroughADoorThatIsTooNarrow) {
  const Roadmap roadmap(two_rooms(), 0.25);
  const Routes routes(roadmap, {10, 10});
  EXPECT_GT(routes.reached().size(), 300);
  for (const int place : routes.reached()) ASSERT_LT(roadmap.places()[place].x(), 40);
}

TEST(Corridor, ChargesEveryWayThroughAWallAndHasTheSlopeOfItsCharge) {
  const FreeSpace space(kMeadow, {kMeadowEdge, hole(50, 20, 50.01, 52), hole(30, 56, 44, 58)});
  Corridor corridor(space, 1, 15);
  const std::vector<Point> path{{42, 45, 0}, {47, 50, 0}};
  corridor.surround(path);
  int free_of_charge = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Eigen::VectorXd spot = Spot(45, 48) + 25 * scattered(2, seed);
    const auto charge = [&](const Eigen::VectorXd& at) {
      Point unused = Point::Zero();
      return corridor.excess(0, {at[0], at[1], 0}, unused);
    };
    const Point point(spot[0], spot[1], 0);
    Point slope = Point::Zero();
    if (corridor.excess(0, point, slope) == 0) {
      ++free_of_charge;
      EXPECT_GT(space.clearance(path[0], point), 0);
    }
    EXPECT_LT(largest_difference(slope.head<2>(), numeric_gradient(charge, spot)), 1e-4);
  }
  EXPECT_GT(free_of_charge, 30);
}

}  // namespace
}  // namespace ergoswarm
