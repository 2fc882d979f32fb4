#include "ergoswarm/planner/basis.h"

#include <stdexcept>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "ergoswarm/planner/control/steering_basis.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/planner/simd.h"
#include "ergoswarm/tests/planner/reference.h"

namespace ergoswarm {
namespace {

// The counts along x leave every possible remainder after strips of 10, 8, 4 and 2.
std::vector<Basis> uneven_bases() {
  const Box line{1, {-3, 0, 0}, {4, 0, 0}};
  const Box field{2, {10, -20, 0}, {50, 5, 0}};
  const Box volume{3, {1, 2, 3}, {4, 9, 5}};
  return {{line, {1}},         {line, {15}},        {line, {128}},       {field, {10, 10}},
          {field, {13, 4}},    {field, {1, 7}},     {field, {22, 1}},    {volume, {3, 5, 7}},
          {volume, {9, 1, 2}}, {volume, {4, 3, 1}}, {volume, {18, 2, 3}}};
}

// Corners, the centre, points inside, and points some widths outside.
std::vector<Point> probes(const Box& box) {
  std::vector<Point> points{box.lower, box.upper, (box.lower + box.upper) / 2};
  for (int seed = 0; seed < 12; ++seed) {
    const Point share = scattered(3, seed) * (seed < 8 ? 0.5 : 3.7);
    points.emplace_back(points[2] + share.cwiseProduct(box.size()));
  }
  return points;
}

// The kernels leave out sets whose vectors have no fixed size.
std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if ((target & (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)) != 0) continue;
    names.emplace_back(hwy::TargetName(target));
  }
  return names;
}

class Kernels : public testing::TestWithParam<std::string> {
  void SetUp() override {
    pin_simd_target(GetParam());
    ASSERT_EQ(simd_target(), GetParam());
  }
  void TearDown() override { pin_simd_target(usual_); }

  std::string usual_ = simd_target();
};

INSTANTIATE_TEST_SUITE_P(Every, Kernels, testing::ValuesIn(instruction_sets()),
                         [](const auto& test) { return test.param; });

TEST_P(Kernels, ValuesMatchPlainCosines) {
  for (const Basis& basis : uneven_bases()) {
    for (const Point& point : probes(basis.box())) {
      EXPECT_LT(largest_difference(basis.values(point), plain_values(basis, point)), 1e-10)
          << basis.size() << " modes at " << point.transpose();
    }
  }
}

TEST_P(Kernels, DepositsAddToTheSumAndTouchNothingBesideIt) {
  constexpr int kGuard = 8;
  for (const Basis& basis : uneven_bases()) {
    const Point point = probes(basis.box())[4];
    Coefficients actual = scattered(basis.size() + 2 * kGuard, 2);
    Coefficients expected = actual;
    expected.segment(kGuard, basis.size()) += 2 * plain_values(basis, point);

    Basis::Waves waves(basis);
    basis.sample(point, waves);
    basis.deposit(waves, 2, actual.segment(kGuard, basis.size()));
    EXPECT_LT(largest_difference(actual, expected), 1e-10) << basis.size() << " modes";
  }
}

TEST_P(Kernels, SinglePrecisionAgreesWithDouble) {
  for (const Basis& basis : uneven_bases()) {
    const Coefficients target = scattered(basis.size(), 1);
    const Coefficients field = scattered(basis.size(), 2);
    const SteeringBasis steering(basis, target);
    SteeringBasis::Waves waves = steering.make_waves();
    Basis::Waves precise_waves(basis);
    for (const Point& point : probes(basis.box())) {
      steering.sample(point, waves);
      basis.sample(point, precise_waves);
      Eigen::VectorXf sum(steering.size());
      steering.convert(field.cwiseProduct(basis.weights()), sum);
      const Point slope_error =
          steering.gradient(waves, sum) - basis.gradient(precise_waves, field);
      EXPECT_LT(slope_error.norm(), 1e-4) << basis.size() << " modes";

      steering.deposit(waves, 2, sum);
      steering.deposit_surplus(waves, steering.weights(), sum);
      const Coefficients values = plain_values(basis, point);
      const Coefficients expected =
          2 * values + basis.weights().cwiseProduct(field + values - target);
      EXPECT_LT(largest_difference(steering.converted_back(sum), expected), 1e-3)
          << basis.size() << " modes";
    }
  }
}

TEST_P(Kernels, GradientsMatchFiniteDifferences) {
  for (const Basis& basis : uneven_bases()) {
    const Coefficients field = scattered(basis.size(), 3);
    const Coefficients weighted = field.cwiseProduct(basis.weights());
    const auto height = [&](const Eigen::VectorXd& at) {
      return weighted.dot(plain_values(basis, at));
    };
    Basis::Waves waves(basis);
    for (const Point& point : probes(basis.box())) {
      basis.sample(point, waves);
      EXPECT_LT(largest_difference(basis.gradient(waves, field), numeric_gradient(height, point)),
                1e-7)
          << basis.size() << " modes at " << point.transpose();
    }
  }
}

TEST_P(Kernels, AnUnknownInstructionSetIsRefusedAndChangesNothing) {
  EXPECT_THROW(pin_simd_target("abacus"), std::invalid_argument);
  EXPECT_EQ(simd_target(), GetParam());
}

TEST(Basis, WeighsModesAsTheSobolevNormOfItsDimension) {
  const Basis line({1, {0, 0, 0}, {5, 0, 0}}, {4, 9, 9});
  const Basis field({2, {0, 0, 0}, {5, 2, 0}}, {4, 3, 9});
  const Basis volume({3, {0, 0, 0}, {5, 2, 1}}, {4, 3, 2});
  EXPECT_EQ(line.size(), 4);
  EXPECT_EQ(field.size(), 12);
  EXPECT_DOUBLE_EQ(line.weights()[line.index(3)], 1 / 10.0);
  EXPECT_DOUBLE_EQ(field.weights()[field.index(2, 2)], 1 / 27.0);
  EXPECT_DOUBLE_EQ(volume.weights()[volume.index(3, 1, 1)], 1 / 144.0);
}

TEST(Basis, ReachesItsPeakInACorner) {
  const Basis volume({3, {0, 0, 0}, {5, 2, 1}}, {4, 3, 2});
  EXPECT_NEAR(volume.values(Point::Zero()).maxCoeff(), volume.peak(), 1e-12);
}

TEST(Basis, RefusesABoxOrModesThatItCannotSpan) {
  const Point zero = Point::Zero();
  EXPECT_THROW(Basis({0, zero, {1, 1, 1}}, {2, 2, 2}), std::invalid_argument);
  EXPECT_THROW(Basis({4, zero, {1, 1, 1}}, {2, 2, 2}), std::invalid_argument);
  EXPECT_THROW(Basis({2, zero, {1, 0, 0}}, {2, 2}), std::invalid_argument);
  EXPECT_THROW(Basis({2, zero, {1, NAN, 0}}, {2, 2}), std::invalid_argument);
  EXPECT_THROW(Basis({2, zero, {1, 1, 0}}, {2, 0}), std::invalid_argument);
}

TEST(FourierMetric, SumsTheWeightedSquaredErrors) {
  const Basis line({1, {0, 0, 0}, {1, 0, 0}}, {3});
  EXPECT_DOUBLE_EQ(fourier_metric(line, Point(1, 0.5, -1), Point(1, -0.5, 1)), 1 / 2.0 + 4 / 5.0);
}

TEST(Basis, FinenessMakesAnAxisCountForLess) {
  const Box strip{2, {0, 0, 0}, {100, 10, 0}};
  const Basis basis(strip, {4, 4}, {1, 3, 1});
  EXPECT_DOUBLE_EQ(basis.weights()[basis.index(0, 1)], basis.weights()[basis.index(3, 0)]);
  EXPECT_DOUBLE_EQ(basis.proportions().y(), 0.3);
  EXPECT_THROW(Basis(strip, {4, 4}, {1, 0, 1}), std::invalid_argument);
}

}  // namespace
}  // namespace ergoswarm
