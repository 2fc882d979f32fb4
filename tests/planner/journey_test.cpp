#include "ergoswarm/planner/control/journey.h"

#include <gtest/gtest.h>

namespace ergoswarm {
namespace {

TEST(Journey, TurnsBackAtOnceFromTheWrongSideOfAThinWall) {
  const Ring wall{{20, 49.9}, {20, 50.1}, {90, 50.1}, {90, 49.9}};
  const FreeSpace space(Box{.dimensions = 2, .lower = {0, 0, 0}, .upper = {100, 100, 0}},
                        {{{0, 0}, {100, 0}, {100, 100}, {0, 100}}, wall});
  const Roadmap roadmap(space, 1);
  const auto dynamics = make_dynamics("single_integrator", {4});
  Journey journey(*dynamics, space, &roadmap, {60, 55, 0}, {.berth = 1});

  EXPECT_GT(journey.steer({.position = {22, 53, 0}}).value().x(), 0);
  EXPECT_LT(journey.steer({.position = {24, 47, 0}}).value().x(), 0);
}

}  // namespace
}  // namespace ergoswarm
