#include <stdexcept>
#include <vector>

#include <gtest/gtest.h>

#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/control/lbfgs.h"
#include "ergoswarm/planner/control/path_cost.h"
#include "ergoswarm/planner/target.h"
#include "ergoswarm/tests/planner/reference.h"

namespace ergoswarm {
namespace {

std::vector<std::unique_ptr<Dynamics>> every_model() {
  std::vector<std::unique_ptr<Dynamics>> models;
  models.push_back(make_dynamics("single_integrator", {4}));
  models.push_back(make_dynamics("double_integrator", {4, {2}}));
  models.push_back(make_dynamics("double_integrator", {4, {3, 1, 2}}));
  return models;
}

TEST(Dynamics, OneLongStepEqualsManyShortOnes) {
  for (const auto& dynamics : every_model()) {
    for (const double seconds : {0.5, 20.0}) {
      const State start{{1, 2, 3}, {2, -3, 1}};
      const Point command(-3, 1, 0.5);
      State walked = start;
      for (int i = 0; i < 100; ++i) walked = dynamics->step(walked, command, seconds / 100);
      const State leapt = dynamics->step(start, command, seconds);
      EXPECT_LT(largest_difference(leapt.position, walked.position), 1e-10);
      EXPECT_LT(largest_difference(leapt.velocity, walked.velocity), 1e-10);
    }
  }
}

TEST(Dynamics, ADoubleIntegratorLimitsEitherTheLengthOrEachAxis) {
  const Point command(3, 4, 0);
  const auto by_length = make_dynamics("double_integrator", {5, {2}});
  EXPECT_LT(largest_difference(by_length->step({}, command, 1).velocity, Point(1.2, 1.6, 0)),
            1e-12);
  EXPECT_LT(largest_difference(by_length->step({}, command, 1).position, Point(0.6, 0.8, 0)),
            1e-12);
  EXPECT_DOUBLE_EQ(by_length->braking_time(), 2.5);

  const auto by_axis = make_dynamics("double_integrator", {5, {2, 1}});
  EXPECT_LT(largest_difference(by_axis->step({}, command, 1).velocity, Point(0.75, 1, 0)), 1e-12);
  EXPECT_DOUBLE_EQ(by_axis->braking_time(), 5);
}

TEST(Dynamics, SensitivitiesMatchFiniteDifferences) {
  for (const auto& dynamics : every_model()) {
    for (int seed = 0; seed < 20; ++seed) {
      // Short steps end on the ramp, and long ones after it.
      const double seconds = seed % 2 == 0 ? 0.2 : 9;
      const State by_result{scattered(3, seed + 50), scattered(3, seed + 100)};
      const auto cost = [&](const Eigen::VectorXd& in) {
        const State out = dynamics->step({in.head(3), in.segment(3, 3)}, in.tail(3), seconds);
        return out.position.dot(by_result.position) + out.velocity.dot(by_result.velocity);
      };
      const Eigen::VectorXd in = 2 * scattered(9, seed);
      const auto by =
          dynamics->sketch_back({in.head(3), in.segment(3, 3)}, in.tail(3), seconds, by_result);
      Eigen::VectorXd slope(9);
      slope << by.state.position, by.state.velocity, by.command;
      EXPECT_LT(largest_difference(slope, numeric_gradient(cost, in)), 1e-6) << "seed " << seed;
    }
  }
}

TEST(Dynamics, NoCommandsCanDriveAVehicleOutOfTheBox) {
  const Box box{3, {0, 0, 0}, {30, 12, 5}};
  for (const auto& dynamics : every_model()) {
    State state{{1, 1, 1}};
    double travelled = 0;
    for (int step = 0; step < 3000; ++step) {
      const Point wanted = 4 * scattered(3, step / 100).normalized();
      const Point command = dynamics->keep_inside(box, state, wanted, 0.1);
      state = dynamics->step(state, command, 0.1);
      travelled += 0.1 * state.velocity.norm();
      ASSERT_LE(command.norm(), 4 + 1e-9);
      ASSERT_LT((state.position - box.clamp(state.position)).norm(), 1e-9) << "step " << step;
    }
    EXPECT_GT(travelled, 200);
  }
}

TEST(Dynamics, AVehicleOutsideTheBoxComesBackWhateverItIsTold) {
  const Box box{3, {0, 0, 0}, {30, 12, 5}};
  for (const auto& dynamics : every_model()) {
    State state{{-20, 40, 1}, {-2, 1, 0}};
    for (int step = 0; step < 300; ++step) {
      const Point command = dynamics->keep_inside(box, state, {-4, 0, 0}, 0.1);
      ASSERT_LE(command.norm(), 4 + 1e-9);
      state = dynamics->step(state, command, 0.1);
    }
    EXPECT_LT((state.position - box.clamp(state.position)).norm(), 1e-3);
  }
}

TEST(Dynamics, UnknownModelsAndImpossibleLimitsAreRefused) {
  EXPECT_THROW(make_dynamics("teleporter", {1}).reset(), std::invalid_argument);
  EXPECT_THROW(make_dynamics("single_integrator", {0}).reset(), std::invalid_argument);
  EXPECT_THROW(make_dynamics("single_integrator", {NAN}).reset(), std::invalid_argument);
  EXPECT_THROW(make_dynamics("double_integrator", {1}).reset(), std::invalid_argument);
  EXPECT_THROW(make_dynamics("double_integrator", {1, {1, -1}}).reset(), std::invalid_argument);
}

// The cost from its definition, in double precision, so that small differences of it mean
// something.
double plain_cost(const CoverageProblem& problem, const PathCost::Shape& shape, State state,
                  double first_seconds, const Eigen::MatrixXd& surplus, const Eigen::MatrixXd& z) {
  const auto& [basis, target, dynamics, roadmap] = problem;
  const Box inside = basis.box().inset(kWallMargin);
  const auto axes = Eigen::seqN(0, inside.dimensions);
  Coefficients own = Coefficients::Zero(basis.size());
  double cost = 0;
  for (int i = 0; i < shape.segments(); ++i) {
    Point command = Point::Zero();
    command(axes) = 2 * dynamics.max_speed() * z.col(i) / (1 + z.col(i).squaredNorm());
    const double seconds = i == 0 ? first_seconds : shape.segment_seconds;
    const Point from = state.position;
    state = dynamics.step(state, command, seconds);
    own += seconds * (plain_values(basis, (from + state.position) / 2) - target);
    const Point beyond = state.position - inside.clamp(state.position);
    cost += 2 * std::pow(shape.segments() * shape.segment_seconds, 2) *
            beyond(axes).cwiseQuotient(basis.box().size()(axes)).squaredNorm();
    if ((i + 1) % shape.segments_per_leg != 0) continue;
    const Coefficients others = surplus.col(i / shape.segments_per_leg);
    cost += basis.weights().dot((others + own).cwiseAbs2() - others.cwiseAbs2()) / 2;
  }
  return cost;
}

TEST(PathCost, ItsGradientMatchesFiniteDifferencesInsideTheBoxAndBeyondIt) {
  const PathCost::Shape shape{.legs = 3, .segments_per_leg = 3, .segment_seconds = 1.5};
  for (const int dimensions : {1, 2, 3}) {
    Box box{dimensions};
    box.upper.head(dimensions) = Point(60, 40, 25).head(dimensions);
    const Basis basis(box, {6, 5, 3});
    const Coefficients target = basis.values(0.3 * box.upper);
    const Eigen::MatrixXd surplus = scattered(3 * basis.size(), 1).reshaped(basis.size(), 3);
    for (const auto& dynamics : every_model()) {
      for (const double along : {0.5, 1.02}) {
        PathCost cost({basis, target, *dynamics}, shape);
        const State start{along * box.upper, box.upper / 50};
        cost.pose(start, 0.7, surplus);
        const Eigen::VectorXd x = 1.3 * scattered(shape.segments() * dimensions, 2);
        const auto plain = [&](const Eigen::VectorXd& at) {
          const Eigen::MatrixXd z = cost.axis_scales().head(dimensions).asDiagonal() *
                                    at.reshaped(dimensions, shape.segments());
          return plain_cost({basis, target, *dynamics}, shape, start, 0.7, surplus, z);
        };
        const Eigen::VectorXd expected = numeric_gradient(plain, x);

        Eigen::VectorXd slope(x.size());
        EXPECT_NEAR(cost.value(x), plain(x), 1e-5 * plain(x));
        cost.gradient(x, slope);
        EXPECT_LT(largest_difference(slope, expected), 1e-5 * expected.norm())
            << dimensions << " dimensions, from " << along;
        for (int i = 0; i < shape.segments(); ++i) EXPECT_LE(cost.wishes()[i].norm(), 4 + 1e-12);
      }
    }
  }
}

struct Counted final : Objective {
  explicit Counted(std::function<double(const Eigen::VectorXd&)> function)
      : of(std::move(function)) {}

  double value(const Eigen::VectorXd& x) override {
    ++values;
    last_valued = x;
    return of(x);
  }

  void gradient(const Eigen::VectorXd& x, Eigen::VectorXd& slope) override {
    ++gradients;
    EXPECT_EQ(largest_difference(x, last_valued), 0);
    slope = numeric_gradient(of, x);
  }

  std::function<double(const Eigen::VectorXd&)> of;
  Eigen::VectorXd last_valued;
  int values = 0;
  int gradients = 0;
};

double rosenbrock(const Eigen::VectorXd& x) {
  return 100 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2);
}

TEST(Lbfgs, FollowsRosenbrocksValleyToItsEnd) {
  Counted valley(rosenbrock);
  Eigen::VectorXd x = Eigen::Vector2d(-1.2, 1);
  Lbfgs(2).minimise(valley, x, 100, 0.1);
  EXPECT_LT(largest_difference(x, Eigen::Vector2d(1, 1)), 1e-4);
}

TEST(Lbfgs, SolvesABadlyScaledBowlWithMoreVariablesThanItRemembers) {
  Counted bowl([](const Eigen::VectorXd& x) {
    double sum = 0;
    for (int i = 0; i < x.size(); ++i) sum += std::pow((1 + i) * (x[i] - 2), 2);
    return sum;
  });
  Eigen::VectorXd x = scattered(20, 1);
  Lbfgs(20).minimise(bowl, x, 150, 0.1);
  EXPECT_LT(largest_difference(x, Eigen::VectorXd::Constant(20, 2)), 1e-4);
}

TEST(Lbfgs, KeepsToItsBudgetAndNeverMakesThingsWorse) {
  for (int iterations = 1; iterations <= 20; ++iterations) {
    Counted valley(rosenbrock);
    const Eigen::VectorXd start = 2 * scattered(2, iterations);
    Eigen::VectorXd x = start;
    Lbfgs(2).minimise(valley, x, iterations, 100);
    EXPECT_LE(rosenbrock(x), rosenbrock(start));
    EXPECT_LE(valley.gradients, 1 + iterations);
    EXPECT_LE(valley.values, 1 + 2 * iterations);
  }
}

TEST(Lbfgs, StaysPutOnAPlateau) {
  Counted plateau([](const Eigen::VectorXd&) { return 3; });
  Eigen::VectorXd x = Eigen::Vector2d(1, 2);
  Lbfgs(2).minimise(plateau, x, 10, 0.1);
  EXPECT_EQ(largest_difference(x, Eigen::Vector2d(1, 2)), 0);
}

TEST(Lbfgs, BacksAwayFromValuesThatAreNotNumbers) {
  Counted barrier([](const Eigen::VectorXd& x) { return x[0] - std::log(x[0]); });
  Eigen::VectorXd x = Eigen::VectorXd::Constant(1, 5);
  Lbfgs(1).minimise(barrier, x, 30, 100);
  EXPECT_NEAR(x[0], 1, 1e-4);
}

}  // namespace
}  // namespace ergoswarm
