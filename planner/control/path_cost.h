#pragma once

#include <vector>

#include <Eigen/Core>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/control/lbfgs.h"
#include "ergoswarm/planner/control/steering_basis.h"

namespace ergoswarm {

class Corridor;

/// What the horizon method minimises: the squared surplus at the end of each leg, and a charge for
/// leaving the box or a corridor. With a cost only at the far end, a vehicle would put its work off
/// for ever.
///
/// A path is a row of segments in equal legs. Each segment holds one wish, and has a free vector
/// z from which that follows as max_speed · 2z / (1 + |z|²). This cannot break the speed limit, and
/// unlike a sigmoid it reaches the limit at a finite z, where the optimiser can settle.
///
/// The optimiser's variables are z over axis_scales(). A narrow axis has steep waves, and would
/// otherwise take up all the iterations.
class PathCost final : public Objective {
 public:
  struct Shape {
    int legs;
    int segments_per_leg;
    double segment_seconds;

    [[nodiscard]] int segments() const { return legs * segments_per_leg; }
  };

  PathCost(const CoverageProblem& problem, const Shape& shape);

  /// The first segment lasts only `first_seconds`. `surplus` is as for Controller::replan().
  void pose(const State& start, double first_seconds, const Eigen::MatrixXd& surplus);

  /// Until the next pose(). The corridor must last as long. `firmness` multiplies its charge.
  void confine(const Corridor& corridor, double firmness);

  /// Leaves out the part that no path can change, which would drown the rest in single precision.
  [[nodiscard]] double value(const Eigen::VectorXd& x) override;
  void gradient(const Eigen::VectorXd& x, Eigen::VectorXd& slope) override;

  [[nodiscard]] const Point& axis_scales() const { return axis_scales_; }

  [[nodiscard]] int segments() const { return shape_.segments(); }
  [[nodiscard]] double seconds(int segment) const;
  /// The length of a whole segment at full speed.
  [[nodiscard]] double stride() const { return dynamics_.max_speed() * shape_.segment_seconds; }

  /// Sets a segment's variables to give that wish, or a slower one that it returns.
  Point set_wish(Eigen::VectorXd& x, int segment, const Point& wish) const;

  /// These describe the path last given to value(). A state is that at a segment's start.
  [[nodiscard]] const std::vector<Point>& wishes() const { return wishes_; }
  [[nodiscard]] const State& state(int segment) const { return states_[segment]; }
  /// What going on as in the last leg, for as long as that helped, would add to the cost; at most
  /// 0.
  [[nodiscard]] double prospect() const;
  [[nodiscard]] Eigen::MatrixXd leg_integrals() const {
    return basis_.converted_back(leg_integrals_);
  }

 private:
  [[nodiscard]] Point free_vector(const Eigen::VectorXd& x, int segment) const;
  [[nodiscard]] double charge_for_straying();
  [[nodiscard]] Point beyond_wall(const Point& position) const;

  const Dynamics& dynamics_;
  SteeringBasis basis_;
  Shape shape_;
  Box inside_;
  Point axis_scales_;
  double wall_stiffness_;
  const Corridor* corridor_ = nullptr;
  double corridor_stiffness_ = 0;
  double first_seconds_ = 0;
  Eigen::MatrixXf surplus_;

  std::vector<State> states_;
  std::vector<Point> wishes_;
  /// The slope of the charges for straying, at each state.
  std::vector<Point> by_position_;
  std::vector<SteeringBasis::Waves> waves_;
  std::vector<Point> by_midpoint_;
  Eigen::MatrixXf leg_integrals_;
  /// A column for each leg: the surplus at its end, times the basis's weights.
  Eigen::MatrixXf pulls_;
  Eigen::VectorXf running_sum_;
};

}  // namespace ergoswarm
