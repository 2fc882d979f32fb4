#include "ergoswarm/planner/control/controller.h"

#include <cstddef>
#include <stdexcept>
#include <string>
#include <tuple>

#include <gtest/gtest.h>

#include "ergoswarm/planner/metric.h"
#include "ergoswarm/planner/safety/safety_filter.h"
#include "ergoswarm/planner/target.h"

// The linker sends malloc(), which Eigen uses, and operator new through these.
static long allocations = 0;
#define COUNT_CALLS(name, parameters, arguments) \
  extern "C" void* __real_##name parameters;     \
  extern "C" void* __wrap_##name parameters {    \
    ++allocations;                               \
    return __real_##name arguments;              \
  }
COUNT_CALLS(malloc, (std::size_t size), (size))
COUNT_CALLS(calloc, (std::size_t count, std::size_t size), (count, size))
COUNT_CALLS(_Znwm, (std::size_t size), (size))

namespace ergoswarm {
namespace {

// Lengths are in widths of the area, and times in crossings of it at full speed.
struct Flight {
  Point size{1, 1, 0};
  Point start{0.3, 0.8, 0};
  double width_m = 100;
  double crossing_s = 10;
  double braking = 0.2;
  double duration = 40;
  bool uniform = false;
  std::uint64_t seed = 1;
};

struct Outcome {
  double early_metric = 0;
  double metric = 0;
  Point end;
  long allocations_in_steer = 0;
};

// Symmetric about the middle of x.
Coefficients two_peaks(const Basis& basis) {
  const Point size = basis.box().size();
  const Eigen::Matrix3d covariance = (0.12 * size).cwiseAbs2().asDiagonal();
  return normalised(gaussian_layer(basis, size.cwiseProduct(Point(0.25, 0.35, 0.5)), covariance) +
                    gaussian_layer(basis, size.cwiseProduct(Point(0.75, 0.35, 0.5)), covariance));
}

class Controllers : public testing::TestWithParam<std::tuple<ControlMethod, DynamicsModel>> {
 protected:
  // Flies one vehicle alone, and checks at every step that it is inside and within its limits.
  static Outcome fly(const Flight& flight) {
    const auto& [method, model] = GetParam();
    const Box box{static_cast<int>(flight.size.count()), Point::Zero(),
                  flight.width_m * flight.size};
    const Basis basis(box, box.dimensions == 3 ? Modes{6, 6, 4} : Modes{10, 10});
    const Coefficients target = flight.uniform ? uniform_layer(basis) : two_peaks(basis);
    const double max_speed = flight.width_m / flight.crossing_s;
    const double max_accel = max_speed / (flight.braking * flight.crossing_s);
    const auto dynamics =
        make_dynamics(model.name, {max_speed, {max_accel}, 8 * max_accel / max_speed});
    const double dt = flight.crossing_s / 100;
    const auto controller =
        make_controller(method.name, {basis, target, *dynamics},
                        {.time_step = dt, .sharing_period = 10 * dt, .seed = flight.seed});

    const FreeSpace space(box);
    SafetyFilter filter(*dynamics, space, {.time_step = dt});

    Outcome outcome;
    const Point inward = 0.5 * flight.size - flight.start;
    State state{.position = flight.width_m * flight.start,
                .heading = std::atan2(inward.y(), inward.x())};
    Basis::Waves waves(basis);
    Coefficients integral = Coefficients::Zero(basis.size());
    int steps_outside = 0;
    double top_speed = 0;
    double top_accel = 0;
    const int steps = static_cast<int>(100 * flight.duration);
    for (int step = 0; step < steps; ++step) {
      if (step % 10 == 0) {
        const Coefficients surplus = integral - integral[0] * target;
        controller->replan(state, surplus.replicate(1, std::ssize(controller->checkpoints())));
      }
      const long before = allocations;
      const Point command = filter.filter(state, controller->steer(state)).command;
      outcome.allocations_in_steer += allocations - before;
      basis.sample(state.position, waves);
      basis.deposit(waves, dt, integral);

      const State next = dynamics->step(state, command, dt);
      steps_outside += box.contains(next.position) ? 0 : 1;
      top_speed = std::max(top_speed, command.norm());
      top_accel = std::max(top_accel, (next.velocity - state.velocity).norm() / dt);
      state = next;
      if (step == steps / 8) {
        outcome.early_metric = fourier_metric(basis, integral / integral[0], target);
      }
    }
    EXPECT_EQ(steps_outside, 0);
    EXPECT_LE(top_speed, max_speed * (1 + 1e-9));
    EXPECT_LE(top_accel, model.needs_max_accel ? max_accel * (1 + 1e-9) : INFINITY);
    outcome.metric = fourier_metric(basis, integral / integral[0], target);
    outcome.end = state.position;
    return outcome;
  }
};

INSTANTIATE_TEST_SUITE_P(
    Every, Controllers,
    testing::Combine(testing::ValuesIn(control_methods().begin(), control_methods().end()),
                     testing::ValuesIn(dynamics_models().begin(), dynamics_models().end())),
    [](const auto& test) {
      return std::string(std::get<0>(test.param).name) + "_" +
             std::string(std::get<1>(test.param).name);
    });

// A vehicle that is stuck on a wall or an axis scores above 0.02.
constexpr double kCovered = 4e-3;

TEST_P(Controllers, KeepOnConverging) {
  const Outcome outcome = fly({.duration = 80});
  EXPECT_LT(outcome.metric, outcome.early_metric / 8);
  EXPECT_LT(outcome.metric, kCovered / 4);
}

TEST_P(Controllers, CoverFromACorner) {
  EXPECT_LT(fly({.start = {0, 0, 0}}).metric, kCovered);
  EXPECT_LT(fly({.start = {1, 1, 0}, .uniform = true}).metric, kCovered);
}

TEST_P(Controllers, CoverFromAnEdge) {
  EXPECT_LT(fly({.start = {0, 0.6, 0}}).metric, kCovered);
  EXPECT_LT(fly({.start = {0.5, 1, 0}, .uniform = true}).metric, kCovered);
}

TEST_P(Controllers, CoverFromAnAxisOfSymmetry) {
  EXPECT_LT(fly({.start = {0.5, 0.9, 0}}).metric, kCovered);
  EXPECT_LT(fly({.start = {0.5, 0.5, 0}, .uniform = true}).metric, kCovered);
}

TEST_P(Controllers, CoverATableAndASearchAreaAlike) {
  EXPECT_LT(fly({.width_m = 1, .crossing_s = 5}).metric, kCovered);
  EXPECT_LT(fly({.width_m = 20'000, .crossing_s = 1000, .braking = 0.005}).metric, kCovered);
}

TEST_P(Controllers, CoverAStripAndUnlessTheyMustTurnALineAndAVolume) {
  const DynamicsModel& model = std::get<1>(GetParam());
  const double width = model.name == "dubins" ? 0.3 : 0.1;
  EXPECT_LT(fly({.size = {1, width, 0}, .start = {0.1, 0.05, 0}}).metric, kCovered);
  if (model.needs_max_turn_rate) return;
  EXPECT_LT(fly({.size = {1, 0, 0}, .start = {0.5, 0, 0}}).metric, kCovered);
  // One flight through a volume is too much a matter of luck, and so of rounding, to judge by.
  std::array<double, 5> metrics{};
  for (std::uint64_t seed = 1; double& metric : metrics) {
    metric = fly({.size = {1, 0.8, 0.4}, .start = {0, 0, 0}, .seed = seed++}).metric;
  }
  std::ranges::sort(metrics);
  EXPECT_LT(metrics[metrics.size() / 2], kCovered);
}

TEST_P(Controllers, CoverWithAVehicleThatNeedsHalfTheAreaToStop) {
  if (std::get<1>(GetParam()).name == "dubins") GTEST_SKIP() << "it cannot stop";
  EXPECT_LT(fly({.braking = 1, .duration = 80}).metric, kCovered);
}

TEST_P(Controllers, SteerWithoutAllocating) {
  const long before = allocations;
  EXPECT_EQ(fly({.duration = 2}).allocations_in_steer, 0);
  EXPECT_GT(allocations, before) << "allocations are not being counted";
}

TEST_P(Controllers, RepeatAPathOnlyWithTheSameSeed) {
  const auto end = [](std::uint64_t seed) { return fly({.duration = 5, .seed = seed}).end; };
  EXPECT_EQ(end(1), end(1));
  EXPECT_NE(end(1), end(2));
}

TEST(MakeController, RefusesWhatCannotBeFlown) {
  const Basis basis({2, {0, 0, 0}, {1, 1, 0}}, {4, 4});
  const Coefficients target = uniform_layer(basis);
  const Coefficients too_short = Coefficients::Ones(3);
  const auto dynamics = make_dynamics("single_integrator", {1});
  const CoverageProblem problem{basis, target, *dynamics};
  EXPECT_THROW(make_controller("luck", problem).reset(), std::invalid_argument);
  EXPECT_THROW(make_controller("smc", {basis, too_short, *dynamics}).reset(),
               std::invalid_argument);
  EXPECT_THROW(make_controller("smc", problem, {.time_step = 0}).reset(), std::invalid_argument);
  EXPECT_THROW(make_controller("horizon", problem, {.horizon = NAN}).reset(),
               std::invalid_argument);
}

}  // namespace
}  // namespace ergoswarm
