// The rectangle game: a robot finds a hidden rectangle from noisy readings of "inside" or
// "outside". It plays twice with as many readings: by covering the square evenly, and by covering
// the places where a reading would tell it most.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <random>
#include <span>
#include <vector>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/target.h"

namespace {

using namespace ergoswarm;
using Random = std::mt19937;

constexpr double kWrong = 0.05;  // The chance that a reading lies.

// The x and y of its centre, its width and its height.
using Rectangle = Eigen::Array4d;

const Rectangle kLeast(0.25, 0.25, 0.15, 0.15);
const Rectangle kMost(0.75, 0.75, 0.5, 0.5);

double share(Random& random) { return std::uniform_real_distribution()(random); }

Rectangle any_rectangle(Random& random) {
  return kLeast + (kMost - kLeast) * Rectangle::NullaryExpr([&] { return share(random); });
}

double chance_of_inside(const Rectangle& rectangle, const Point& place) {
  const bool holds = std::abs(place.x() - rectangle[0]) < rectangle[2] / 2 &&
                     std::abs(place.y() - rectangle[1]) < rectangle[3] / 2;
  return holds ? 1 - kWrong : kWrong;
}

double entropy(double p) { return -p * std::log(p) - (1 - p) * std::log(1 - p); }

// Rectangles that are equally likely, given the readings.
class Belief {
 public:
  explicit Belief(Random& random) : random_(random), particles_(1000) {
    std::ranges::generate(particles_, [&] { return any_rectangle(random_); });
  }

  void add(const Point& place, bool is_inside) { readings_.push_back({place, is_inside}); }

  // Draws the particles again by how well they fit the new readings. A few Metropolis steps then
  // part the copies.
  void update() {
    std::vector<double> weights(particles_.size());
    std::ranges::transform(particles_, weights.begin(),
                           [&](const Rectangle& particle) { return likelihood(particle, used_); });
    used_ = readings_.size();
    std::discrete_distribution<size_t> pick(weights.begin(), weights.end());
    const std::vector<Rectangle> before = particles_;
    for (Rectangle& particle : particles_) {
      particle = before[pick(random_)];
      for (const double stride : {0.5, 0.25, 0.1, 0.05}) {
        const Rectangle next =
            particle + stride * (any_rectangle(random_) - any_rectangle(random_));
        if ((next > kLeast && next < kMost).all() &&
            share(random_) * likelihood(particle) < likelihood(next))
          particle = next;
      }
    }
  }

  // What a reading there is expected to tell: the doubt about it, less that due to noise alone.
  [[nodiscard]] double information(const Point& place) const {
    double sum = 0;
    for (const Rectangle& particle : particles_) sum += chance_of_inside(particle, place);
    return std::max(1e-6, entropy(sum / static_cast<double>(particles_.size())) - entropy(kWrong));
  }

  [[nodiscard]] Rectangle mean() const {
    Rectangle sum = Rectangle::Zero();
    for (const Rectangle& particle : particles_) sum += particle;
    return sum / static_cast<double>(particles_.size());
  }

 private:
  struct Reading {
    Point place;
    bool is_inside;
  };

  [[nodiscard]] double likelihood(const Rectangle& rectangle, size_t first = 0) const {
    double product = 1;
    for (const auto& [place, is_inside] : std::span(readings_).subspan(first)) {
      const double chance = chance_of_inside(rectangle, place);
      product *= is_inside ? chance : 1 - chance;
    }
    return product;
  }

  Random& random_;
  std::vector<Rectangle> particles_;
  std::vector<Reading> readings_;
  size_t used_ = 0;
};

Coefficients information_layer(const Basis& basis, const Belief& belief) {
  constexpr int kCells = 32;
  std::vector<double> values;
  for (int row = 0; row < kCells; ++row) {
    for (int column = 0; column < kCells; ++column)
      values.push_back(belief.information(Point(column + 0.5, row + 0.5, 0) / kCells));
  }
  return grid_layer(basis, {kCells, kCells, 1}, values);
}

// Returns the estimate's distance from the truth, over the four numbers.
double play(unsigned seed, bool is_informed) {
  constexpr double kStepS = 0.1;
  Random random(seed);
  const Rectangle hidden = any_rectangle(random);
  Belief belief(random);

  const Basis basis({.dimensions = 2, .upper = {1, 1, 0}}, {10, 10});
  const auto robot = make_dynamics("single_integrator", {.max_speed = 0.5});
  State state{.position = {0.1, 0.1, 0}};
  Coefficients visits = Coefficients::Zero(basis.size());
  for (int round = 0; round < 15; ++round) {
    const Coefficients target =
        is_informed ? information_layer(basis, belief) : uniform_layer(basis);
    const auto controller =
        make_controller("horizon", {basis, target, *robot}, {.time_step = kStepS, .seed = seed});
    // The belief has already absorbed the past, so an informed robot owes nothing for it.
    if (is_informed) visits.setZero();
    for (int step = 0; step < 20; ++step) {
      const Coefficients surplus = visits - visits[0] * target;
      controller->replan(state, surplus.replicate(1, std::ssize(controller->checkpoints())));
      state = robot->step(state, controller->steer(state), kStepS);
      visits += kStepS * basis.values(state.position);
      belief.add(state.position, share(random) < chance_of_inside(hidden, state.position));
    }
    belief.update();
  }
  return (belief.mean() - hidden).matrix().norm();
}

}  // namespace

int main() {
  constexpr unsigned kSeeds = 12;
  double uniform_mean = 0;
  double informed_mean = 0;
  std::puts("seed  uniform  informed");
  for (unsigned seed = 1; seed <= kSeeds; ++seed) {
    const double uniform = play(seed, false);
    const double informed = play(seed, true);
    std::printf("%4u  %7.3f  %8.3f\n", seed, uniform, informed);
    uniform_mean += uniform / kSeeds;
    informed_mean += informed / kSeeds;
  }
  std::printf("mean  %7.3f  %8.3f\n", uniform_mean, informed_mean);
  return informed_mean < uniform_mean ? 0 : 1;
}
