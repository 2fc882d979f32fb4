#include "ergoswarm/planner/offline/solver/team_cost.h"

#include <cmath>
#include <tuple>

#include "ergoswarm/planner/offline/solver/audit.h"

namespace ergoswarm {
namespace {

// What the regulator charges for moving the paths by the longest side, and for changing all
// controls by 1.
constexpr double kMoveStiffness = 50;
constexpr double kControlStiffness = 15;

// So little is as good as none, and not worth more iterations. The distance is a share of the
// bound, or else of the first guess's.
constexpr double kNoEnergy = 1e-6;
constexpr double kNoDistance = 0.01;

}  // namespace

TeamCost::TeamCost(const Setup& setup, ErgodicMetric& metric,
                   const std::vector<Eigen::MatrixXd>& controls, double duration_s)
    : setup_(&setup),
      metric_(&metric),
      step_s_(duration_s / setup.options.steps),
      constraints_(setup),
      points_(setup.points(), setup.axes()) {
  for (int vehicle = 0; vehicle < setup.team_size(); ++vehicle)
    courses_.emplace_back(*setup.motions[vehicle], controls[vehicle], step_s_);
  settle();
}

double TeamCost::value(const Eigen::VectorXd& change) {
  for (Eigen::Index first = 0; Course & course : courses_) {
    course.fly(change.segment(first, course.variables()), step_s_);
    first += course.variables();
  }
  return assess(false);
}

void TeamCost::gradient(const Eigen::VectorXd& /*change*/, Eigen::VectorXd& slope) {
  ++gradients_;
  for (Eigen::Index first = 0; Course & course : courses_) {
    course.carry_back(step_s_, by_effort_, slope.segment(first, course.variables()));
    first += course.variables();
  }
}

void TeamCost::settle() {
  const int axes = setup_->axes();
  for (Course& course : courses_) {
    const Eigen::Index n = course.states().rows();
    course.stiffness.setZero();
    for (Eigen::Index k = 0; k < course.states().cols(); ++k) {
      course.stiffness.block(0, k * n, axes, axes)
          .diagonal()
          .setConstant(kMoveStiffness / (setup_->size * setup_->size * setup_->points()));
    }
  }
  assess(true);
  for (Course& course : courses_) course.settle(step_s_, kControlStiffness / setup_->points());
}

void TeamCost::retime(double duration_s) {
  // A firm regulator would answer the change with controls far past their limits.
  constraints_.soften();
  settle();
  step_s_ = duration_s / setup_->options.steps;
  std::ignore = value(Eigen::VectorXd::Zero(variables()));
}

double TeamCost::assess(bool with_stiffness) {
  const Eigen::Index each = setup_->options.steps + 1;
  for (Eigen::Index first = 0; Course & course : courses_) {
    points_.middleRows(first, each) = course.states().topRows(setup_->axes()).transpose();
    course.by_states.setZero();
    first += each;
  }
  if (!points_.allFinite()) return HUGE_VAL;
  aim_ = metric_value_ =
      follows_flow_ ? metric_->flow(points_, field_) : metric_->evaluate(points_, field_);
  if (setup_->is_distance) {
    if (!no_distance_)
      no_distance_ = kNoDistance * setup_->options.bound.value_or(metric_value_ + 1e-15);
    aim_ = std::log(metric_value_ + *no_distance_);
    field_ /= metric_value_ + *no_distance_;
  }
  double charge = constraints_.charge(courses_, step_s_, with_stiffness);
  if (saves_energy_) {
    constexpr double kBoundMargin = 5e-3;
    field_ *= constraints_.charge_for(
        aim_ - std::log(*setup_->options.bound + *no_distance_) + kBoundMargin, charge);
    const double spent = energy() + kNoEnergy;
    aim_ = std::log(spent);
    by_effort_ = 1 / (spent * setup_->team_size());
  }
  add_field(field_);
  return aim_ + charge;
}

void TeamCost::add_field(const Points& field) {
  const Eigen::Index each = setup_->options.steps + 1;
  for (Eigen::Index first = 0; Course & course : courses_) {
    course.by_states.topRows(setup_->axes()) += field.middleRows(first, each).transpose();
    first += each;
  }
}

void TeamCost::replace_field(const Points& field) { add_field(field - field_); }

Eigen::Index TeamCost::variables() const {
  Eigen::Index count = 0;
  for (const Course& course : courses_) count += course.variables();
  return count;
}

double TeamCost::length_of_move(double share) { return share * std::sqrt(kMoveStiffness); }

double TeamCost::energy() const {
  double sum = 0;
  for (const Course& course : courses_) sum += course.mean_effort();
  return sum / setup_->team_size();
}

std::vector<Points> TeamCost::paths() const {
  std::vector<Points> paths;
  paths.reserve(courses_.size());
  for (const Course& course : courses_)
    paths.emplace_back(course.states().topRows(setup_->axes()).transpose());
  return paths;
}

std::string TeamCost::fault() const {
  std::string fault = shortfall_in(*setup_, courses_);
  if (fault.empty()) fault = trespass_in(*setup_, paths(), setup_->problem.clearance);
  if (fault.empty() && saves_energy_ && metric_value_ > *setup_->options.bound)
    fault = "its metric is " + figure(metric_value_ - *setup_->options.bound) + " over the bound";
  return fault;
}

}  // namespace ergoswarm
