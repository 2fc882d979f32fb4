#pragma once

#include <cmath>
#include <vector>

#include "ergoswarm/planner/offline/solver/course.h"
#include "ergoswarm/planner/offline/solver/setup.h"

namespace ergoswarm {

/// A plan's limits as an augmented Lagrangian: a soft charge for each, which tighten() makes exact.
/// Each limit has a little margin, so that what a soft charge lets through is still allowed.
class Constraints {
 public:
  /// Keeps a reference to the setup.
  explicit Constraints(const Setup& setup) : setup_(&setup) {}

  /// Adds its slopes to each course's `by_states`, and if asked its curvature to their `stiffness`.
  /// It is infinite if more steps cross a wall than when that was last asked for.
  [[nodiscard]] double charge(std::vector<Course>& courses, double step_s, bool with_stiffness);

  /// For one more limit, excess ≤ 0, after each charge(). It adds to `cost`, and returns its slope.
  [[nodiscard]] double charge_for(double excess, double& cost);

  /// From the last charge. Without multipliers it only makes the charges steeper.
  void tighten(bool with_multipliers, bool is_feasible);

  /// For a problem that has changed. The multipliers stay, as they are still a good guess.
  void soften();

  [[nodiscard]] bool is_as_firm_as_it_gets() const;

 private:
  /// The room from a wall or a teammate at one time, and its slope by the position.
  struct Rooms {
    Eigen::VectorXd distances;
    Eigen::MatrixXd normals;
  };

  /// Returns the slope by the excess, which is 0 if the limit is slack.
  double press(double excess, double weight, bool is_equality = false);
  void push(Course& course, Eigen::Index k, Eigen::Index first, const auto& normal, double force,
            double weight) const;

  void keep_in_bounds(Course& course);
  void keep_under_speed(Course& course);
  void end_at(Course& course, const Eigen::VectorXd& goal, double cruise_speed);
  void keep_clear(Course& course, double step_s);
  void keep_off_walls(Course& course);
  void keep_apart(Course& one, Course& other, double distance);
  void keep_room(Course& course, Course* other, double limit);

  static constexpr double kSoftest = 3e3;

  const Setup* setup_;
  double firmness_ = kSoftest;
  double worst_before_ = HUGE_VAL;
  /// One for each limit, in the order that they are charged for.
  std::vector<double> multipliers_;
  std::vector<double> forces_;
  /// How many steps touched a wall when the courses last settled.
  int settled_crossings_ = 0;

  /// Of the charge that is being made.
  double cost_ = 0;
  double worst_ = 0;
  int crossings_ = 0;
  bool with_stiffness_ = false;
  Rooms rooms_;
  std::vector<Wall> walls_;
};

}  // namespace ergoswarm
