#include "ergoswarm/planner/safety/safety_filter.h"

#include <deque>
#include <numbers>

#include <gtest/gtest.h>

#include "ergoswarm/tests/planner/reference.h"

namespace ergoswarm {
namespace {

using Action = SafetyFilter::Action;

constexpr double kStep = 0.1;
constexpr double kSeparation = 5;
const Box kYard{2, {0, 0, 0}, {200, 200, 0}};
const Ring kYardEdge{{0, 0}, {200, 0}, {200, 200}, {0, 200}};

// Vehicles that each make straight for a goal, and hear of each other `lateness` steps late.
struct Crossing {
  struct Vehicle {
    State state;
    Point goal;
    bool arrived = false;
  };

  void run(const Dynamics& dynamics, const FreeSpace& space, int lateness, int steps) {
    std::deque<SafetyFilter> filters;
    std::deque<std::vector<SafetyFilter::Neighbour>> news;
    for (size_t i = 0; i < vehicles.size(); ++i) {
      filters.emplace_back(dynamics, space,
                           SafetyFilter::Options{.notice = kStep * (lateness + 2.5), .seed = i});
    }
    for (int step = 0; step < steps; ++step) {
      auto& newest = news.emplace_back();
      for (size_t i = 0; i < vehicles.size(); ++i) {
        newest.push_back({.dynamics = &dynamics,
                          .state = vehicles[i].state,
                          .refuge = filters[i].refuge(),
                          .separation = kSeparation});
      }
      if (std::ssize(news) > lateness + 1) news.pop_front();
      for (size_t i = 0; i < vehicles.size(); ++i) {
        auto others = news.front();
        others.erase(others.begin() + i);
        for (auto& other : others) other.age = kStep * (news.size() - 1);
        auto& [state, goal, arrived] = vehicles[i];
        const Point way = goal - state.position;
        const auto verdict = filters[i].filter(state, way, others);
        recoveries += verdict.action == Action::kRecovering ? 1 : 0;
        state = dynamics.step(state, verdict.command, kStep);
        arrived = arrived || way.norm() < 15;
      }
      for (size_t i = 0; i < vehicles.size(); ++i) {
        for (size_t j = 0; j < i; ++j) {
          least = std::min(least, (vehicles[i].state.position - vehicles[j].state.position).norm());
        }
      }
    }
  }

  void expect_safe_arrivals() const {
    EXPECT_GE(least, kSeparation);
    EXPECT_EQ(recoveries, 0);
    for (const Vehicle& vehicle : vehicles) EXPECT_TRUE(vehicle.arrived) << vehicle.state.position;
  }

  std::vector<Vehicle> vehicles;
  double least = HUGE_VAL;
  int recoveries = 0;
};

// Evenly round a circle, each bound for the opposite side.
Crossing swapping_places(int count) {
  Crossing crossing;
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * i / count;
    const Point spoke = 80 * Point(std::cos(angle), std::sin(angle), 0);
    crossing.vehicles.push_back(
        {{.position = Point(100, 100, 0) - spoke, .heading = angle}, Point(100, 100, 0) + spoke});
  }
  return crossing;
}

class Filters : public testing::TestWithParam<DynamicsModel> {
 protected:
  std::unique_ptr<Dynamics> dynamics_ = make_dynamics(GetParam().name, {10, {4}, 1.5});
};

INSTANTIATE_TEST_SUITE_P(Every, Filters,
                         testing::ValuesIn(dynamics_models().begin(), dynamics_models().end()),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(Filters, LeaveASafeCommandAlone) {
  const FreeSpace space(kYard);
  const auto verdict = SafetyFilter(*dynamics_, space, {}).filter({{100, 100, 0}}, {3, 4, 0});
  EXPECT_EQ(verdict.command, Point(3, 4, 0));
  EXPECT_EQ(verdict.action, Action::kPassed);
}

TEST_P(Filters, HoldEverySegmentClearOfThinWallsWhateverIsWanted) {
  const FreeSpace space(kYard, {kYardEdge,
                                {{100, 20}, {100, 180}, {100.01, 180}, {100.01, 20}},
                                {{20, 60}, {80, 61}, {80, 60}}});
  for (const double clearance : {0.0, 2.0}) {
    SafetyFilter filter(*dynamics_, space, {.clearance = clearance});
    State state{{60, 120, 0}};
    double travelled = 0;
    for (int step = 0; step < 6000; ++step) {
      const Eigen::VectorXd wish = 10 * scattered(2, step / 150).normalized();
      const auto verdict = filter.filter(state, {wish[0], wish[1], 0});
      const State next = dynamics_->step(state, verdict.command, kStep);
      ASSERT_NE(verdict.action, Action::kRecovering) << "step " << step;
      ASSERT_GT(space.clearance(state.position, next.position), clearance) << "step " << step;
      travelled += (next.position - state.position).norm();
      state = next;
    }
    EXPECT_GT(travelled, 1500);
  }
}

TEST_P(Filters, LetTwoThatMeetHeadOnPass) {
  for (const int lateness : {0, 8}) {
    Crossing crossing = swapping_places(2);
    crossing.run(*dynamics_, FreeSpace(kYard), lateness, 500);
    crossing.expect_safe_arrivals();
  }
}

TEST_P(Filters, LetManySwapPlacesSymmetrically) {
  for (const int count : {4, 8}) {
    Crossing crossing = swapping_places(count);
    crossing.run(*dynamics_, FreeSpace(kYard), 1, 900);
    crossing.expect_safe_arrivals();
  }
}

TEST_P(Filters, KeepApartTwoThatConvergeAndEachSeeTheOtherBehind) {
  for (const int lateness : {4, 12}) {
    Crossing crossing{{{{{20, 75, 0}}, {180, 120, 0}}, {{{20, 125, 0}}, {180, 80, 0}}}};
    crossing.run(*dynamics_, FreeSpace(kYard), lateness, 1200);
    crossing.expect_safe_arrivals();
  }
}

TEST_P(Filters, KeepFartherFromANeighbourTheOlderItsNewsIs) {
  const FreeSpace space(kYard);
  const auto closest = [&](double age) {
    SafetyFilter filter(*dynamics_, space, {});
    const std::array parked{SafetyFilter::Neighbour{.dynamics = dynamics_.get(),
                                                    .state = {{120, 100, 0}},
                                                    .age = age,
                                                    .separation = kSeparation}};
    State state{{20, 100, 0}};
    double least = HUGE_VAL;
    for (int step = 0; step < 200; ++step) {
      const Point way = parked[0].state.position - state.position;
      state = dynamics_->step(state, filter.filter(state, way, parked).command, kStep);
      least = std::min(least, way.norm());
    }
    return least;
  };
  EXPECT_GT(closest(0), kSeparation);
  EXPECT_GT(closest(2), closest(0) + 15);
}

TEST_P(Filters, LeaveAKeepOutThatIsDrawnOverThemByTheShortestWay) {
  // The vehicle is going east, and the nearest edge is 12 m to the south.
  const FreeSpace space(kYard, {kYardEdge, {{40, 88}, {40, 160}, {170, 160}, {170, 88}}});
  SafetyFilter filter(*dynamics_, space, {});
  State state{{100, 100, 0}, {5, 0, 0}};
  int steps = 0;
  for (; space.clearance(state.position) < 0 && steps < 100; ++steps) {
    const auto verdict = filter.filter(state, {0, 10, 0});
    EXPECT_EQ(verdict.action, Action::kRecovering);
    state = dynamics_->step(state, verdict.command, kStep);
  }
  EXPECT_LE(steps, 28);
  EXPECT_NEAR(state.position.y(), 88, 1.01);
  EXPECT_NEAR(state.position.x(), 100, 15) << "momentum carries it on a little";

  for (int step = 0; step < 200; ++step) {
    const auto verdict = filter.filter(state, {0, 10, 0});
    state = dynamics_->step(state, verdict.command, kStep);
    ASSERT_GE(space.clearance(state.position), 0);
    ASSERT_TRUE(step < 30 || verdict.action != Action::kRecovering);
  }
}

TEST(SafetyFilter, SaysSoAndBrakesHardestWhenAWallCannotBeAvoided) {
  const FreeSpace space(kYard);
  const auto dynamics = make_dynamics("double_integrator", {10, {2}});
  SafetyFilter filter(*dynamics, space, {});
  State state{{180, 100, 0}, {10, 0, 0}};
  EXPECT_EQ(filter.filter(state, {10, 0, 0}).action, Action::kRecovering);
  double farthest = 0;
  for (int step = 0; step < 150; ++step) {
    state = dynamics->step(state, filter.filter(state, {10, 0, 0}).command, kStep);
    farthest = std::max(farthest, state.position.x());
  }
  EXPECT_NEAR(farthest, 205, 0.2) << "it takes 25 m to stop";
  EXPECT_TRUE(space.contains(state.position));
}

TEST(SafetyFilter, DoesNotStepThroughAThinWallThatItStartsOn) {
  const FreeSpace space(kYard, {kYardEdge, {{100, 20}, {100, 180}, {100.2, 180}, {100.2, 20}}});
  const auto dynamics = make_dynamics("single_integrator", {10});
  EXPECT_LT(SafetyFilter(*dynamics, space, {}).filter({{100, 90, 0}}, {10, 0, 0}).command.x(), 0);
}

TEST(SafetyFilter, LetsTwoSwapPlacesOneAboveTheOther) {
  const Point low(100, 100, 20);
  const Point high(100, 100, 180);
  Crossing crossing{{{{low}, high}, {{high}, low}}};
  crossing.run(*make_dynamics("double_integrator", {10, {4}}),
               FreeSpace({3, {0, 0, 0}, {200, 200, 200}}), 1, 500);
  crossing.expect_safe_arrivals();
}

}  // namespace
}  // namespace ergoswarm
