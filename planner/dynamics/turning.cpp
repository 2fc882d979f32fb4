#include "ergoswarm/planner/dynamics/turning.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ergoswarm {
namespace {

Point to_the_left(const Point& ahead) { return {-ahead.y(), ahead.x(), 0}; }

}  // namespace

Point TurningVehicle::facing(double heading) { return {std::cos(heading), std::sin(heading), 0}; }

double TurningVehicle::wrapped(double angle) { return std::remainder(angle, 2 * std::numbers::pi); }

double TurningVehicle::turn_to(const State& state, const Point& command) {
  if (command.head<2>().isZero(0)) return 0;
  return wrapped(std::atan2(command.y(), command.x()) - state.heading);
}

State TurningVehicle::drive(const State& state, double turn, double speed, double rate,
                            double seconds) const {
  const double side = std::copysign(1.0, turn);
  const double left_over = std::max(0.0, side * turn - rate * seconds);
  const double straight_s = std::max(0.0, seconds - side * turn / rate);
  const Spot curve =
      (sweep(side * turn) - (left_over > 0 ? sweep(left_over) : Spot::Zero())) / rate;
  const Point ahead = facing(state.heading + turn);
  const double heading = wrapped(state.heading + turn - side * left_over);
  return {state.position +
              speed * ((curve.x() + straight_s) * ahead - side * curve.y() * to_the_left(ahead)),
          speed * (left_over > 0 ? Point(pace(left_over) * facing(heading)) : ahead), heading};
}

double TurningVehicle::speed_for(const Point& wish) const {
  return loiter_radius() > 0 ? max_speed() : wish.norm();
}

// Always less than can be turned in the time.
double TurningVehicle::eased(double turn, double seconds) const {
  const double share = turn / (turn_rate_ * seconds);
  return turn / std::sqrt(1 + share * share);
}

Point TurningVehicle::command_for(const State& state, const Point& wish, double seconds) const {
  return speed_for(wish) * facing(state.heading + eased(turn_to(state, wish), seconds));
}

State TurningVehicle::sketch(const State& state, const Point& wish, double seconds) const {
  return drive(state, eased(turn_to(state, wish), seconds), speed_for(wish), turn_rate_, seconds);
}

// The result's velocity leads to nothing, as its heading says the same.
Dynamics::Sensitivity TurningVehicle::sketch_back(const State& state, const Point& wish,
                                                  double seconds, const State& by_result) const {
  const double wanted = turn_to(state, wish);
  const double turn = eased(wanted, seconds);
  const double side = std::copysign(1.0, turn);
  const double angle = side * turn;
  const Point ahead = facing(state.heading + turn);
  const Point left = to_the_left(ahead);
  const Spot curve = sweep(angle) / turn_rate_;
  const Point way = (curve.x() + seconds - angle / turn_rate_) * ahead - side * curve.y() * left;
  const Point way_by_turn =
      (side * (pace(angle) * std::cos(angle) - 1) * ahead - pace(angle) * std::sin(angle) * left) /
      turn_rate_;

  const double speed = speed_for(wish);
  const double by_course = by_result.heading + speed * by_result.position.dot(to_the_left(way));
  const double by_turn = by_course + speed * by_result.position.dot(way_by_turn);
  const double by_wanted = by_turn * (wanted == 0 ? 1 : std::pow(turn / wanted, 3));
  const double squared = wish.squaredNorm();
  if (squared == 0) return {{by_result.position, Point::Zero(), by_course}, Point::Zero()};

  Point by_wish = by_wanted / squared * to_the_left(wish);
  if (loiter_radius() == 0) by_wish += by_result.position.dot(way) / speed * wish;
  return {{by_result.position, Point::Zero(), by_course - by_wanted}, by_wish};
}

}  // namespace ergoswarm
