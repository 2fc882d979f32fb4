#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/planner/control/lbfgs.h"
#include "ergoswarm/planner/offline/solver/constraints.h"

namespace ergoswarm {

/// One attempt at a plan, as an objective in the changes to all of its courses. A distance enters
/// by its logarithm, so that it weighs the same against the limits however small it has become.
class TeamCost final : public Objective {
 public:
  /// Keeps references to the first two.
  TeamCost(const Setup& setup, ErgodicMetric& metric, const std::vector<Eigen::MatrixXd>& controls,
           double duration_s);

  [[nodiscard]] double value(const Eigen::VectorXd& change) override;
  void gradient(const Eigen::VectorXd& change, Eigen::VectorXd& slope) override;

  /// Makes the change last valued part of the plan, so that further changes start from 0.
  void settle();

  /// Keeps to the same paths as far as the vehicles can.
  void retime(double duration_s);

  /// From now on it is the energy, with the metric as one more limit.
  void save_energy() { saves_energy_ = true; }

  /// From now on gradient() follows the metric's flow.
  void follow_flow() { follows_flow_ = true; }

  /// Has gradient() follow this field in place of the metric's, until the next value().
  void replace_field(const Points& field);

  [[nodiscard]] Eigen::Index variables() const;
  /// How long a change is that moves the paths by that share of the longest side.
  [[nodiscard]] static double length_of_move(double share);
  [[nodiscard]] Constraints& constraints() { return constraints_; }
  [[nodiscard]] double duration_s() const { return step_s_ * setup_->options.steps; }
  [[nodiscard]] int gradients() const { return gradients_; }

  /// These are as last valued.
  [[nodiscard]] double metric() const { return metric_value_; }
  [[nodiscard]] double energy() const;
  /// The value without the charges for limits.
  [[nodiscard]] double aim() const { return aim_; }
  /// Of all vehicles, one after another, and the aim's slope at each.
  [[nodiscard]] const Points& points() const { return points_; }
  [[nodiscard]] const Points& field() const { return field_; }
  [[nodiscard]] std::vector<Points> paths() const;
  /// The limit that it breaks. Empty if there is none.
  [[nodiscard]] std::string fault() const;

 private:
  double assess(bool with_stiffness);
  void add_field(const Points& field);

  const Setup* setup_;
  ErgodicMetric* metric_;
  double step_s_;
  std::vector<Course> courses_;
  Constraints constraints_;
  bool saves_energy_ = false;
  bool follows_flow_ = false;
  int gradients_ = 0;
  Points points_;
  Points field_;
  double metric_value_ = 0;
  std::optional<double> no_distance_;
  double aim_ = 0;
  double by_effort_ = 0;
};

}  // namespace ergoswarm
