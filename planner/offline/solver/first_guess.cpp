#include "ergoswarm/planner/offline/solver/first_guess.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <tuple>
#include <utility>

#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/solver/course.h"

namespace ergoswarm {
namespace {

using Corners = std::vector<Eigen::VectorXd>;

// Adds each place where it lengthens the way least. The ends stay, except a last that is no goal.
class Tour {
 public:
  explicit Tour(const PlanProblem::Vehicle& vehicle)
      : stops_{vehicle.start}, is_open_(!vehicle.goal) {
    if (vehicle.goal) stops_.push_back(*vehicle.goal);
    length_ = (stops_.back() - stops_.front()).norm();
  }

  void add_within(double longest, const Eigen::VectorXd& place) {
    double least = is_open_ ? (place - stops_.back()).norm() : HUGE_VAL;
    size_t before = stops_.size();
    for (size_t i = 1; i < stops_.size(); ++i) {
      const double detour = (place - stops_[i - 1]).norm() + (stops_[i] - place).norm() -
                            (stops_[i] - stops_[i - 1]).norm();
      if (detour < least) std::tie(least, before) = std::pair(detour, i);
    }
    if (length_ + least > longest) return;
    length_ += least;
    stops_.insert(stops_.begin() + static_cast<int>(before), place);
  }

  [[nodiscard]] const Corners& stops() const { return stops_; }

 private:
  Corners stops_;
  bool is_open_;
  double length_ = 0;
};

double length_of(const Corners& corners) {
  double length = 0;
  for (size_t i = 1; i < corners.size(); ++i) length += (corners[i] - corners[i - 1]).norm();
  return length;
}

// Places that cannot be reached are left out.
Corners round_keep_outs(const Setup& setup, const Corners& stops) {
  Corners corners{stops.front()};
  for (size_t i = 1; i < stops.size(); ++i) {
    if (const auto way = way_between(setup, corners.back(), stops[i]))
      corners.insert(corners.end(), way->begin(), way->end());
  }
  return corners;
}

bool has_room(const Setup& setup, const Eigen::VectorXd& place, double room) {
  return !setup.roadmap || setup.roadmap->ground().clearance({place[0], place[1], 0}, room) >= room;
}

// A tour of many places grows ever more slowly, so a long flight is several tours in a row.
Corners tour_of(const Setup& setup, int vehicle, double length, Luck& luck) {
  constexpr int kMostStops = 48;
  const Distribution& target = setup.problem.target;
  const double room =
      setup.problem.clearance + 0.01 * setup.size + setup.motions[vehicle]->loiter_radius();
  const Eigen::VectorXd inset = ((setup.bounds().upper - setup.bounds().lower) / 2).cwiseMin(room);
  PlanProblem::Vehicle rest = setup.problem.vehicles[vehicle];
  const std::optional<Eigen::VectorXd> goal = rest.goal;
  Corners corners{rest.start};
  for (int lap = 0; lap < setup.options.steps; ++lap) {
    const double left = length - length_of(corners);
    Corners places;
    for (const int row : luck.rows_by_weight(target.weights(), kMostStops)) {
      Eigen::VectorXd place = target.samples()
                                  .row(row)
                                  .transpose()
                                  .cwiseMax(setup.bounds().lower + inset)
                                  .cwiseMin(setup.bounds().upper - inset);
      if (has_room(setup, place, room)) places.push_back(std::move(place));
    }
    const auto way_within = [&](double longest) {
      Tour tour(rest);
      for (const Eigen::VectorXd& place : places) tour.add_within(longest, place);
      // With too little time for any, it sets off towards one.
      if (tour.stops().size() == 1 && !places.empty() && lap == 0)
        tour.add_within(HUGE_VAL, places.front());
      return round_keep_outs(setup, tour.stops());
    };
    rest.start = corners.back();
    rest.goal.reset();
    Corners way = way_within(left);
    const bool is_last =
        left - length_of(way) < setup.size || length_of(way) == 0 || lap + 1 == setup.options.steps;
    if (is_last) {
      rest.goal = goal;
      // The ways round keep-outs are longer than the tour had reckoned.
      for (const double share : {1.0, 0.75, 0.5, 0.3, 0.0}) {
        way = way_within(share * left);
        if (length_of(way) <= 1.1 * left) break;
      }
    }
    corners.insert(corners.end(), way.begin() + 1, way.end());
    if (is_last) break;
  }
  return corners;
}

// It chases a point that goes along the corners at a steady pace, and a little ahead of its time.
Eigen::MatrixXd chase(const Setup& setup, int vehicle, const Corners& corners, double duration_s,
                      Luck& luck) {
  const Motion& motion = *setup.motions[vehicle];
  const double step_s = duration_s / setup.options.steps;
  const double speed = std::max(length_of(corners) / duration_s, 1e-9 * setup.size);
  const double braking_s = motion.braking_s(speed);
  const double lead_s = std::max({step_s, braking_s, motion.loiter_radius() / motion.top_speed()});
  Eigen::MatrixXd controls(motion.controls(), setup.options.steps);
  Eigen::VectorXd state = motion.start();
  size_t leg = 0;
  double leg_begins = 0;
  for (Eigen::Index k = 0; k < controls.cols(); ++k) {
    const double along = speed * (static_cast<double>(k) * step_s + lead_s);
    for (;
         leg + 1 < corners.size() && leg_begins + (corners[leg + 1] - corners[leg]).norm() <= along;
         ++leg) {
      leg_begins += (corners[leg + 1] - corners[leg]).norm();
    }
    Eigen::VectorXd quarry = corners[leg];
    if (leg + 1 < corners.size())
      quarry += (along - leg_begins) * (corners[leg + 1] - corners[leg]).normalized();
    // The noise parts vehicles that would be on one spot, or on an axis of symmetry.
    controls.col(k) = motion.pursue(state, (quarry - state.head(setup.axes())) / lead_s, step_s) +
                      1e-3 * luck.normal(controls.rows(), 1);
    motion.step(Eigen::VectorXd(state), controls.col(k), step_s, state);
  }
  return controls;
}

// A chase cuts its corners, so they are moved out from the walls.
void widen(const Setup& setup, double room, Corners& corners) {
  for (size_t i = 1; i + 1 < corners.size(); ++i) {
    if (const auto haven = setup.roadmap->ground().haven({corners[i][0], corners[i][1], 0}, room))
      corners[i].head<2>() = haven->head<2>();
  }
}

int crossings_of(const Setup& setup, const Eigen::MatrixXd& states) {
  int crossings = 0;
  for (Eigen::Index k = 1; k < states.cols(); ++k)
    crossings += setup.touches_a_wall(states.col(k - 1).head<2>(), states.col(k).head<2>()) ? 1 : 0;
  return crossings;
}

// No optimiser brings a path back through a wall, so one that crosses any is drawn again.
Eigen::MatrixXd guess_for(const Setup& setup, int vehicle, double duration_s, Luck& luck) {
  constexpr int kMostDraws = 30;
  const Motion& motion = *setup.motions[vehicle];
  const double step_s = duration_s / setup.options.steps;
  const double speed = setup.cruise_speed(vehicle);
  const double bend = std::max(motion.loiter_radius(), speed * (step_s + motion.braking_s(speed)));
  Eigen::MatrixXd best;
  for (int draw = 0, fewest = INT_MAX; draw < kMostDraws && fewest > 0; ++draw) {
    const double share = motion.loiter_radius() > 0 ? 1 : std::lerp(0.55, 0.95, luck.share());
    Corners corners = tour_of(setup, vehicle, share * speed * duration_s, luck);
    if (!setup.roadmap) return chase(setup, vehicle, corners, duration_s, luck);
    widen(setup, setup.problem.clearance + luck.share() * std::min(bend, setup.size / 8), corners);
    Eigen::MatrixXd controls = chase(setup, vehicle, corners, duration_s, luck);
    const int crossings = crossings_of(setup, Course(motion, controls, step_s).states());
    if (crossings < fewest) std::tie(fewest, best) = std::pair(crossings, std::move(controls));
  }
  return best;
}

}  // namespace

std::optional<Corners> way_between(const Setup& setup, const Eigen::VectorXd& from,
                                   const Eigen::VectorXd& to) {
  if (!setup.roadmap) return Corners{to};
  const Roadmap& roadmap = *setup.roadmap;
  // The roadmap cannot tell which side of a wall a place on it belongs to.
  if (!has_room(setup, from, 1e-6 * setup.size)) {
    const auto haven = roadmap.ground().haven({from[0], from[1], 0}, roadmap.berth());
    if (!haven) return std::nullopt;
    Eigen::VectorXd aside = from;
    aside.head<2>() = haven->head<2>();
    auto way = way_between(setup, aside, to);
    if (way) way->insert(way->begin(), aside);
    return way;
  }
  if (roadmap.passable(from.head<2>(), to.head<2>())) return Corners{to};
  const Routes routes(roadmap, from.head<2>());
  std::vector<int> places = routes.reached();
  std::ranges::sort(places, {}, [&](int place) {
    return (roadmap.places()[place] - to.head<2>()).squaredNorm();
  });
  const auto last = std::ranges::find_if(
      places, [&](int place) { return roadmap.passable(to.head<2>(), roadmap.places()[place]); });
  if (last == places.end()) return std::nullopt;
  Corners corners;
  for (const Spot& spot : routes.to(*last)) corners.emplace_back(from).head<2>() = spot;
  corners.push_back(to);
  return corners;
}

std::vector<Eigen::MatrixXd> first_guess(const Setup& setup, double duration_s,
                                         std::uint64_t seed) {
  Luck luck(seed);
  std::vector<Eigen::MatrixXd> controls;
  controls.reserve(setup.team_size());
  for (int vehicle = 0; vehicle < setup.team_size(); ++vehicle)
    controls.push_back(guess_for(setup, vehicle, duration_s, luck));
  return controls;
}

}  // namespace ergoswarm
