#include "ergoswarm/planner/safety/safety_filter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <Eigen/Geometry>

#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/safety/escape.h"
#include "ergoswarm/planner/safety/hazard.h"

namespace ergoswarm {
namespace {

// A command near the wanted one: turned by an angle, positive to the right, and slowed.
struct Swerve {
  double degrees;
  double speed;
};

// Nearest first, but with the right ahead of the left. Slowing comes late: it solves nothing.
constexpr auto kSwerves = std::to_array<Swerve>({
    {4, 1},     {10, 0.98},  {-4, 1},    {20, 0.94},  {-10, 0.98}, {32, 0.85}, {-20, 0.94},
    {45, 0.75}, {-32, 0.85}, {60, 0.6},  {-45, 0.75}, {75, 0.5},   {-60, 0.6}, {0, 0.5},
    {88, 0.5},  {-75, 0.5},  {105, 0.5}, {-88, 0.5},  {0, 0.2},    {45, 0.2},  {-45, 0.2},
    {125, 0.4}, {-105, 0.5}, {150, 0.4}, {-125, 0.4}, {180, 0.4},  {0, 0.05},
});

constexpr double kMostShyness = 0.3;

// How far from a vehicle any of its refuges can reach within that time.
double extent(const Dynamics& dynamics, double seconds) {
  const State fastest{.velocity = dynamics.max_speed() * Point::UnitX()};
  return 2 * dynamics.loiter_radius() + 0.5 * dynamics.max_speed() * dynamics.braking_time() +
         dynamics.refuge_travel(fastest, seconds);
}

}  // namespace

SafetyFilter::SafetyFilter(const Dynamics& dynamics, const FreeSpace& space, const Options& options)
    : dynamics_(dynamics),
      space_(&space),
      options_(options),
      slack_(dynamics.swerve(options.time_step) + 1e-3 * dynamics.max_speed() * options.time_step),
      leaning_(Dither(space.box().dimensions, options.seed).next().normalized()),
      shyness_(kMostShyness * std::abs(Dither(1, ~options.seed).next().x())) {
  hazards_.reserve(1);
}

SafetyFilter::~SafetyFilter() = default;

double SafetyFilter::reach(const Neighbour& neighbour) const {
  const double step = options_.time_step;
  return (1 + shyness_) * neighbour.separation + extent(dynamics_, 5 * step) +
         extent(*neighbour.dynamics, neighbour.age + step + options_.notice) +
         2 * (options_.position_error + neighbour.position_error) + slack_;
}

SafetyFilter::Verdict SafetyFilter::filter(const State& state, const Point& wanted,
                                           std::span<const Neighbour> neighbours) {
  return decide(state, dynamics_.attainable(wanted), neighbours);
}

SafetyFilter::Verdict SafetyFilter::hold(const State& state,
                                         std::span<const Neighbour> neighbours) {
  return decide(state, std::nullopt, neighbours);
}

SafetyFilter::Verdict SafetyFilter::decide(const State& state, const std::optional<Point>& wanted,
                                           std::span<const Neighbour> neighbours) {
  const Point before = dynamics_.refuge(state, refuge_).axis.from;
  Verdict verdict = choose(state, wanted, neighbours);
  const State next = dynamics_.step(state, verdict.command, options_.time_step);
  recent_travel_ *= options_.notice / (options_.notice + options_.time_step);
  recent_travel_ += (dynamics_.refuge(next, refuge_).axis.from - before).norm();
  return verdict;
}

SafetyFilter::Verdict SafetyFilter::choose(const State& state, const std::optional<Point>& wanted,
                                           std::span<const Neighbour> neighbours) {
  survey(state, neighbours);
  if (is_breached()) open_widest_refuge(state, neighbours);
  if (is_breached()) {
    is_established_ = false;
    return {recover(state, neighbours), Action::kRecovering};
  }
  if (!wanted) return {dynamics_.give_way(state, refuge_), Action::kChanged};
  is_established_ = true;
  const std::optional<Point> direct = towards(state, *wanted);
  const Point nearest = direct ? *direct : nearest_admitted(state, *wanted);
  return {nearest, nearest == *wanted ? Action::kPassed : Action::kChanged};
}

// An error counts twice: once in judging a refuge, and once more when it is needed.
void SafetyFilter::survey(const State& state, std::span<const Neighbour> neighbours) {
  const double step = options_.time_step;
  const double own_doubt = 2 * options_.position_error;
  const Refuge own = dynamics_.refuge(state, refuge_);
  hazards_.clear();
  const auto add = [&](Hazard hazard) {
    hazard.margin = hazard.doubt + slack_ + (hazard.walls == nullptr ? shyness_ * hazard.limit : 0);
    hazard.switching_margin += hazard.margin;
    hazard.own_recent_travel = recent_travel_;
    hazard.enough = hazard.margin + 2 * dynamics_.refuge_travel(state, step);
    hazard.refuge_gap = hazard.gap_to(own);
    hazard.vehicle_gap = hazard.gap_to({{state.position, state.position}});
    hazards_.push_back(hazard);
  };
  add({.walls = space_,
       .limit = options_.clearance,
       .least_gap = is_established_ ? 0 : own_doubt,
       .doubt = own_doubt});
  for (const Neighbour& neighbour : neighbours) {
    const Dynamics& theirs = *neighbour.dynamics;
    const double errors = own_doubt + 2 * neighbour.position_error;
    const double travel = theirs.refuge_travel(neighbour.state, neighbour.age + step);
    const double usual =
        theirs.refuge_travel(neighbour.state, neighbour.age + step - neighbour.overdue);
    const double unnoticed =
        theirs.refuge_travel(neighbour.state, neighbour.age + step + options_.notice);
    for (int which = 0; which < theirs.refuges(); ++which) {
      add({.refuge = theirs.refuge(neighbour.state, which),
           .holder = which == neighbour.refuge ? &neighbour : nullptr,
           .is_idle = which != neighbour.refuge && neighbour.age < options_.notice,
           .limit = neighbour.separation,
           .least_gap = is_established_ ? 0 : errors,
           .doubt = errors + travel,
           .overdue_doubt = travel - usual,
           .switching_margin = unnoticed - travel});
    }
  }
}

bool SafetyFilter::is_breached() const {
  return std::ranges::any_of(hazards_, &Hazard::is_breached);
}

// Breached hazards are for recover() to weigh.
std::optional<int> SafetyFilter::refuge_after(const State& state, const State& next,
                                              const Stretch<Point>& way) const {
  const Refuge before = dynamics_.refuge(state, refuge_);
  for (int tried = 0; tried < dynamics_.refuges(); ++tried) {
    const int which = (refuge_ + tried) % dynamics_.refuges();
    const Refuge after = dynamics_.refuge(next, which);
    const auto allows = [&](const Hazard& hazard) {
      if (hazard.is_breached()) return true;
      if (tried > 0 && hazard.gap_to(after) < hazard.switching_margin) return false;
      return hazard.is_idle || hazard.allows(way, before, after);
    };
    if (std::ranges::all_of(hazards_, allows)) return which;
  }
  return std::nullopt;
}

// If the command is safe, takes up the refuge that it leaves open.
bool SafetyFilter::admit(const State& state, const Point& command) {
  const State next = dynamics_.step(state, command, options_.time_step);
  const std::optional<int> which = refuge_after(state, next, {state.position, next.position});
  refuge_ = which.value_or(refuge_);
  return which.has_value();
}

// Turning takes up no room, so for a vehicle that has to turn it proves nothing that a command is
// safe. It would turn from one blocked direction to the next for ever. So ask first whether its
// refuge could move that way.
std::optional<Point> SafetyFilter::towards(const State& state, const Point& command) {
  const bool circles = dynamics_.loiter_radius() > 0;
  if (!circles && !dynamics_.turns_on_the_spot()) {
    return admit(state, command) ? std::optional(command) : std::nullopt;
  }
  State moved = state;
  moved.position += options_.time_step *
                    (circles ? Point(dynamics_.max_speed() * command.normalized()) : command);
  const Stretch<Point> way{state.position, circles ? state.position : moved.position};
  if (!refuge_after(state, moved, way)) return std::nullopt;
  if (admit(state, command)) return command;

  constexpr double kVanishing = 1e-12;
  if (!circles) return kVanishing * command;
  Point straight = dynamics_.attainable(state.velocity);
  if (straight.dot(command) > 0 && admit(state, straight)) return straight;
  return dynamics_.give_way(state, refuge_);
}

Point SafetyFilter::nearest_admitted(const State& state, const Point& wanted) {
  const int dimensions = space_->box().dimensions;
  const double speed = wanted.norm();
  // Those who meet one above the other have opposite velocities, and so opposite sides.
  Point right = wanted.cross(Point::UnitZ());
  if (right.norm() < 0.1 * speed) right = wanted.cross(Point::UnitY());
  right = speed * right.normalized();
  const std::array<Point, 2> sides = {right, right.cross(wanted).normalized() * speed};

  for (const Swerve& swerve : kSwerves) {
    const double angle = swerve.degrees * std::numbers::pi / 180;
    const int ways = std::fmod(swerve.degrees, 180) == 0 ? 1 : dimensions - 1;
    for (int side = 0; side < ways; ++side) {
      const Point command = dynamics_.attainable(
          swerve.speed * (std::cos(angle) * wanted + std::sin(angle) * sides[side]));
      if (const std::optional<Point> safe = towards(state, command)) return *safe;
    }
  }
  return dynamics_.give_way(state, refuge_);
}

Point SafetyFilter::recover(const State& state, std::span<const Neighbour> neighbours) {
  const Escape escape(dynamics_, hazards_.front(), neighbours, state, options_.time_step, leaning_);
  // Waiting for news is no longer the safe thing to do.
  for (Hazard& hazard : hazards_) hazard.overdue_doubt = hazard.own_recent_travel = 0;
  const int present = refuge_;
  int chosen = present;
  Point best = dynamics_.give_way(state, present);
  double least = escape.cost(best);
  for (const Point& command : escape.commands()) {
    refuge_ = present;
    // A fixed wing in violation has no refuge to steer by.
    const std::optional<Point> safe = dynamics_.loiter_radius() == 0 ? towards(state, command)
                                      : admit(state, command)        ? std::optional(command)
                                                                     : std::nullopt;
    if (!safe) continue;
    if (const double cost = escape.cost(command); cost < least) {
      least = cost;
      best = *safe;
      chosen = refuge_;
    }
  }
  refuge_ = chosen;
  return best;
}

void SafetyFilter::open_widest_refuge(const State& state, std::span<const Neighbour> neighbours) {
  const auto shortfall = [&](int which) {
    double sum = 0;
    for (const Hazard& hazard : hazards_) {
      if (hazard.walls == nullptr && hazard.holder == nullptr) continue;
      // Neighbours can move aside, and walls cannot.
      const double weight = hazard.walls != nullptr ? 1e6 : 1;
      sum -= weight * std::min(0.0, hazard.gap_to(dynamics_.refuge(state, which)));
    }
    return sum;
  };
  for (int which = 0; which < dynamics_.refuges(); ++which) {
    if (shortfall(which) < shortfall(refuge_)) refuge_ = which;
  }
  survey(state, neighbours);
}

}  // namespace ergoswarm
