#include <numbers>

#include <gtest/gtest.h>

#include "ergoswarm/planner/search/belief.h"
#include "ergoswarm/planner/search/localiser.h"
#include "ergoswarm/planner/search/map/current.h"

namespace ergoswarm::search {
namespace {

const Box kSquare{2, Point::Zero(), Point(100, 100, 0)};
const Grid kCells(kSquare, {100, 100});

// A wall along x = 50, from the south side up to that y.
FreeSpace walled_up_to(double y) {
  return FreeSpace(
      kSquare,
      {{{0, 0}, {49.9, 0}, {49.9, y}, {50.1, y}, {50.1, 0}, {100, 0}, {100, 100}, {0, 100}}});
}

std::unique_ptr<Atlas> level_atlas() {
  auto atlas = std::make_unique<Atlas>(kCells, Mesh(kCells, FreeSpace(kSquare)), Modes{40, 40, 1});
  atlas->prior = atlas->ground = kCells.zeros() + 1;
  return atlas;
}

void fly_east(Belief& belief, const Sensor& sensor, double y) {
  for (int step = 0; step < 1000; ++step)
    belief.add_own(sensor, {{step / 10.0, y}, {(step + 1) / 10.0, y}}, 0.1 / sensor.speed_mps);
}

TEST(Heat, SolvesACosineAsTheEquationDoes) {
  const Mesh mesh(kCells, FreeSpace(kSquare));
  const double wavenumber = 3 * std::numbers::pi / 100;
  Field source = kCells.zeros();
  kCells.for_each([&](const Cell& cell) {
    at(source, cell) = static_cast<float>(std::cos(wavenumber * kCells.centre(cell).x()));
  });
  Heat::Potential potential;
  Heat(mesh, 10).solve(source, potential);
  const double gain = 1 / (1 + std::pow(10 * wavenumber, 2));
  EXPECT_LT((potential - gain * source.cast<double>()).abs().maxCoeff(), 1e-3);
}

TEST(Heat, GoesRoundAThinWallAndNoneIsLost) {
  const Mesh mesh(kCells, walled_up_to(80));
  Field source = kCells.zeros();
  source(55, 10) = 1;
  const Heat heat(mesh, 5);
  Heat::Potential potential;
  heat.solve(source, potential);
  EXPECT_NEAR(potential.sum(), 1, 1e-4);
  EXPECT_LT(potential(49, 10), 1e-9 * potential(50, 10));
  EXPECT_GT(heat.slope(potential, {49.5, 10}).normalized().y(), 0.9);
}

TEST(Mesh, ValuesFallWithTheWayRoundAWall) {
  const Mesh mesh(kCells, walled_up_to(80));
  Field values = kCells.zeros();
  values(50, 10) = 1;
  const Field best = mesh.best_in_reach(values, 100);
  EXPECT_NEAR(best(80, 10), std::exp(-0.3), 1e-3);
  EXPECT_NEAR(best(49, 10), std::exp(-1.4), 1e-2);
}

TEST(Cosines, AgreeWithTheBasisBothWays) {
  const Basis basis(kSquare, {7, 5, 1});
  const Cosines cosines(kCells, basis.modes());
  const Coefficients some = basis.values({31, 77, 0});
  const Field field = cosines.field_of(some);
  EXPECT_NEAR(field(20, 60), some.dot(basis.values({20.5, 60.5, 0})), 1e-4);
  EXPECT_LT((cosines.coefficients_of(field) - some).norm(), 1e-4);
}

TEST(Sensor, OnePassOverheadHasItsDetectionWhateverTheStep) {
  const Sensor sensor{.radius_m = 5, .detection = 0.7, .speed_mps = 2};
  for (const int steps : {1, 7, 500}) {
    double missed = 1;
    const double metres = 100.0 / steps;
    for (int step = 0; step < steps; ++step)
      missed *=
          1 - sensor.chance({{step * metres, 0}, {(step + 1) * metres, 0}}, metres / 2, {43, 0});
    EXPECT_NEAR(missed, 0.3, 1e-9) << steps;
  }
  EXPECT_EQ(sensor.chance({{0, 0}, {100, 0}}, 50, {43, 5.1}), 0);
}

TEST(Belief, FollowsBayesRuleAndGoesStale) {
  const auto atlas = level_atlas();
  Belief belief(*atlas, {.stale_s = 100});
  fly_east(belief, {.radius_m = 5, .detection = 0.7}, 50.5);
  EXPECT_NEAR(belief.posterior(kCells.zeros())(40, 50), 0.3, 0.01);
  EXPECT_NEAR(belief.posterior(kCells.zeros())(40, 60), 1, 1e-6);
  belief.age_to(100);
  EXPECT_NEAR(belief.posterior(kCells.zeros())(40, 50), 1 - 0.7 / std::numbers::e, 0.01);
}

TEST(Belief, TakesATeammatesTrackFromItsCoefficients) {
  const auto atlas = level_atlas();
  const Basis basis(kSquare, {40, 40, 1});
  const Sensor sensor{.radius_m = 5, .detection = 0.7};
  Coefficients integral = Coefficients::Zero(basis.size());
  for (int step = 0; step < 100; ++step) integral += basis.values({step + 0.5, 50, 0});
  Belief own(*atlas, {});
  fly_east(own, sensor, 50);
  const Field heard = Belief(*atlas, {}).posterior(effort_of(*atlas, basis, sensor, integral));
  EXPECT_NEAR(heard.mean(), own.posterior(kCells.zeros()).mean(), 0.015);
  EXPECT_NEAR(heard(40, 50), 1 - sensor.mean_detection(), 0.1);
  EXPECT_GT(heard(40, 60), 0.9);
}

TEST(Belief, SearchesAgainOnlyWhereThePriorWasRaised) {
  const auto atlas = level_atlas();
  const auto painted = level_atlas();
  painted->prior.topRows(20) *= 4;
  Belief belief(*atlas, {});
  fly_east(belief, {.radius_m = 5, .detection = 0.99}, 50.5);
  belief.move_to(*painted, kCells.zeros());
  const Field posterior = belief.posterior(kCells.zeros());
  EXPECT_NEAR(posterior(10, 50) / posterior(10, 80), 0.75, 0.01);
  EXPECT_NEAR(posterior(60, 50) / posterior(60, 80), 0.01, 0.002);
}

TEST(Grid, BlurAddsTheVarianceAndKeepsTheMass) {
  Field field = kCells.zeros();
  field(50, 50) = 1;
  kCells.blur(field, 9);
  double squares = 0;
  kCells.for_each(
      [&](const Cell& cell) { squares += at(field, cell) * (cell - 50).square().sum(); });
  EXPECT_NEAR(field.sum(), 1, 1e-4);
  EXPECT_NEAR(squares, 18, 1e-2);
}

TEST(Backtrack, CarriesAPatchRoundASwirlThatGathersIt) {
  Current current{kCells, kCells.zeros(), kCells.zeros()};
  Field patch = kCells.zeros();
  kCells.for_each([&](const Cell& cell) {
    const Spot out = kCells.centre(cell) - Spot(50, 50);
    const Eigen::Vector2f flow = (0.01 * left_of(out) - 0.002 * out).cast<float>();
    at(current.east, cell) = flow.x();
    at(current.north, cell) = flow.y();
    at(patch, cell) = static_cast<float>(std::exp(-(out - Spot(25, 0)).squaredNorm() / 32));
  });
  Backtrack backtrack(current);
  const double quarter_turn_s = 50 * std::numbers::pi;
  for (const double share : {0.3, 1.0}) backtrack.advance_to(share * quarter_turn_s);
  const Spot expected(50, 50 + 25 * std::exp(-0.002 * quarter_turn_s));
  EXPECT_LT((backtrack.origin_of(expected) - Spot(75, 50)).norm(), 0.1);
  const Field carried = backtrack.carried(kCells, patch);
  EXPECT_NEAR(carried.sum() / patch.sum(), 1, 0.03);
  EXPECT_GT(kCells.value(carried, expected), 1.7);
}

TEST(Localiser, CrossesTwoBearings) {
  Localiser localiser(kCells, {.radius_m = 40, .detection = 0.9}, {.bearing_rad = 0.03});
  for (int reading = 0; reading < 3; ++reading) {
    localiser.add({{30, 60}, true, 0});
    localiser.add({{55, 35}, true, std::numbers::pi / 2});
  }
  const auto [mean, error_m] =
      localiser.estimate(localiser.posterior(kCells.zeros() + 1, kCells.zeros()));
  EXPECT_LT((mean - Spot(55, 60)).norm(), 0.5);
  EXPECT_LT(error_m, 2);
}

TEST(Localiser, ExpectsMostOfABinaryReadingWhereItsRangeHalvesTheBelief) {
  const Localiser localiser(kCells, {.radius_m = 20, .detection = 0.99}, {.false_alarm = 0.01});
  Field belief = kCells.zeros();
  belief(40, 50) = belief(60, 50) = 0.5;
  const Field nats = localiser.information(belief);
  EXPECT_NEAR(nats(28, 50), std::numbers::ln2 - 0.056, 0.01);
  EXPECT_LT(nats(50, 50), 0.01);
  EXPECT_EQ(nats(50, 5), 0);
}

}  // namespace
}  // namespace ergoswarm::search
