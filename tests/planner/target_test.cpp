#include "ergoswarm/planner/target.h"

#include <stdexcept>
#include <vector>

#include <Eigen/LU>
#include <gtest/gtest.h>

#include "ergoswarm/tests/planner/reference.h"

namespace ergoswarm {
namespace {

const Box kLine{1, {-10, 0, 0}, {30, 0, 0}};
const Box kField{2, {-10, 5, 0}, {30, 25, 0}};
const Box kVolume{3, {-10, 5, 1}, {30, 25, 13}};

// ∫ density · f over the box, by two-point Gauss quadrature in `panels` panels an axis.
Coefficients quadrature(const Basis& basis, int panels,
                        const std::function<double(const Point&)>& density) {
  const Box& box = basis.box();
  const int nodes = 2 * panels;
  Coefficients sum = Coefficients::Zero(basis.size());
  for (int node = 0; node < std::pow(nodes, box.dimensions); ++node) {
    Point point = box.lower;
    double volume = 1;
    for (int axis = 0, rest = node; axis < box.dimensions; ++axis, rest /= nodes) {
      const int panel = rest % nodes / 2;
      const double width = (box.upper[axis] - box.lower[axis]) / panels;
      point[axis] += width * (panel + 0.5 + (rest % 2 - 0.5) / std::sqrt(3));
      volume *= width / 2;
    }
    sum += volume * density(point) * plain_values(basis, point);
  }
  return sum;
}

double gaussian_error(const Basis& basis, const Point& mean, const Eigen::Matrix3d& covariance,
                      int panels) {
  const Eigen::Matrix3d inverse = covariance.inverse();
  const double scale =
      std::sqrt(std::pow(2 * std::numbers::pi, basis.box().dimensions) * covariance.determinant());
  const Coefficients expected = quadrature(basis, panels, [&](const Point& point) {
    const Point offset = point - mean;
    return std::exp(-0.5 * offset.dot(inverse * offset)) / scale;
  });
  return largest_difference(gaussian_layer(basis, mean, covariance), expected);
}

TEST(GaussianLayer, MatchesQuadratureOnALine) {
  const Eigen::Matrix3d covariance = Point(36, 1, 1).asDiagonal();
  EXPECT_LT(gaussian_error({kLine, {17}}, {-6, 0, 0}, covariance, 400), 1e-7);
}

TEST(GaussianLayer, MatchesQuadratureWhenSlantedAndCutByTwoWalls) {
  const Eigen::Matrix3d covariance{{49, -22, 0}, {-22, 16, 0}, {0, 0, 1}};
  EXPECT_LT(gaussian_error({kField, {7, 5}}, {24, 9, 0}, covariance, 40), 1e-5);
}

TEST(GaussianLayer, MatchesQuadratureInAVolume) {
  const Eigen::Matrix3d covariance{{100, 20, -9}, {20, 36, 6}, {-9, 6, 16}};
  EXPECT_LT(gaussian_error({kVolume, {3, 4, 2}}, {2, 18, 4}, covariance, 10), 1e-4);
}

TEST(GaussianLayer, TendsToAPointWhenNarrowAndToUniformWhenWide) {
  const Basis basis(kField, {10, 8});
  const Point mean(3, 21, 0);
  const Eigen::Matrix3d unit = Eigen::Matrix3d::Identity();
  EXPECT_LT(largest_difference(gaussian_layer(basis, mean, 1e-12 * unit), basis.values(mean)),
            1e-8);
  EXPECT_LT(largest_difference(normalised(gaussian_layer(basis, mean, 1e12 * unit)),
                               uniform_layer(basis)),
            1e-8);
}

TEST(GaussianLayer, HasAQuarterOfItsMassInsideFromACorner) {
  EXPECT_NEAR(gaussian_layer({kField, {4, 4}}, kField.upper, Eigen::Matrix3d::Identity())[0], 0.25,
              1e-9);
}

TEST(GridLayer, MatchesQuadratureInAVolume) {
  const Basis basis(kVolume, {4, 3, 2});
  const Eigen::VectorXd values = scattered(2 * 3 * 4, 1).cwiseAbs();
  const Coefficients expected = quadrature(basis, 12, [&](const Point& point) {
    const Point share = (point - kVolume.lower).cwiseQuotient(kVolume.size());
    const auto cell = [&](int axis, int cells) { return static_cast<int>(share[axis] * cells); };
    return values[cell(0, 2) + 2 * (cell(1, 3) + 3 * cell(2, 4))];
  });
  EXPECT_LT(
      largest_difference(grid_layer(basis, {2, 3, 4}, {values.data(), 24}), expected / expected[0]),
      1e-4);
}

TEST(GridLayer, PutsALopsidedMapInTheRightCorner) {
  const Basis basis(kField, {12, 9});
  const std::vector<double> south_east{0, 0, 0, 1, 0, 0, 0, 0};
  const Coefficients layer = grid_layer(basis, {4, 2, 1}, south_east);
  const auto density = [&](double x, double y) { return layer.dot(basis.values({x, y, 0})); };
  EXPECT_NEAR(density(25, 10), 8, 1.5);
  EXPECT_NEAR(density(-5, 10), 0, 0.5);
  EXPECT_NEAR(density(25, 20), 0, 0.5);
  EXPECT_NEAR(density(-5, 20), 0, 0.5);
}

TEST(UniformLayer, MatchesQuadrature) {
  const Basis basis(kField, {5, 3});
  const Coefficients expected = quadrature(basis, 8, [](const Point&) { return 1 / 800.0; });
  EXPECT_LT(largest_difference(uniform_layer(basis), expected), 1e-12);
}

TEST(SamplesLayer, AveragesThePointsInsideTheBox) {
  const Basis basis(kField, {5, 3});
  const std::vector<Point> points{{0, 10, 0}, {31, 10, 0}, {30, 25, 0}, {NAN, 10, 0}};
  const Coefficients expected =
      (plain_values(basis, points[0]) + plain_values(basis, points[2])) / 2;
  EXPECT_LT(largest_difference(samples_layer(basis, points), expected), 1e-12);
}

TEST(Layers, RefuseWhatIsNotADistribution) {
  const Basis basis(kField, {3, 3});
  const auto grid = [&](const std::vector<double>& values) {
    return grid_layer(basis, {2, 1, 1}, values);
  };
  EXPECT_THROW(grid({1, 2, 3}), std::invalid_argument);
  EXPECT_THROW(grid({2, -1}), std::invalid_argument);
  EXPECT_THROW(grid({1, NAN}), std::invalid_argument);
  EXPECT_THROW(grid({0, 0}), std::invalid_argument);

  const auto gaussian = [&](const Point& mean, double xy, double yx) {
    return normalised(
        gaussian_layer(basis, mean, Eigen::Matrix3d{{1, xy, 0}, {yx, 1, 0}, {0, 0, 0}}));
  };
  EXPECT_NO_THROW(gaussian({0, 10, 0}, 0.5, 0.5));
  EXPECT_THROW(gaussian({0, 10, 0}, 2, 2), std::invalid_argument);
  EXPECT_THROW(gaussian({0, 10, 0}, 0.5, 0), std::invalid_argument);
  EXPECT_THROW(gaussian({NAN, 10, 0}, 0, 0), std::invalid_argument);
  EXPECT_THROW(gaussian({500, 10, 0}, 0, 0), std::invalid_argument);

  EXPECT_THROW(std::ignore = samples_layer(basis, {}), std::invalid_argument);
}

}  // namespace
}  // namespace ergoswarm
