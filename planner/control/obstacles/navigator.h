#pragma once

#include <cmath>
#include <functional>
#include <random>
#include <vector>

#include "ergoswarm/planner/control/obstacles/corridor.h"
#include "ergoswarm/planner/control/path_cost.h"

namespace ergoswarm {

/// The horizon method among obstacles. It gives the optimiser paths to start from that cross no
/// wall, and a corridor round each. The optimiser only bends a path, so it is tours over the
/// roadmap that lead out of dead ends.
class Navigator {
 public:
  /// Improves the variables of the cost.
  using Optimise = std::function<void(Eigen::VectorXd&)>;

  struct Start {
    State actual;
    /// Where the last plan would have had the vehicle by now.
    State expected;
    double seconds_flown;
    /// What is left of the present segment.
    double first_seconds;
  };

  /// Keeps a reference to the cost. The problem must have a roadmap.
  Navigator(const CoverageProblem& problem, PathCost& cost, Optimise optimise, std::uint64_t seed);

  /// False while the vehicle is in or on a wall, where no path is clear.
  [[nodiscard]] bool is_clear(const Point& position) const;

  /// Turns `x` from the rest of the last plan into the next one, and leaves the cost posed for it.
  void replan(const Start& start, const Eigen::MatrixXd& surplus, Eigen::VectorXd& x);

 private:
  void rejoin();
  [[nodiscard]] Point slide(const Point& from, const Point& step) const;
  void draft_tour(Coefficients surplus);
  void follow(Eigen::VectorXd& x) const;
  void polish(Eigen::VectorXd& x);
  [[nodiscard]] double long_run_cost(const Eigen::VectorXd& x);
  [[nodiscard]] bool breaks_out() const;

  CoverageProblem problem_;
  PathCost& cost_;
  Optimise optimise_;
  /// What paths keep from walls at the least.
  double berth_;
  Corridor corridor_;
  double firmness_ = 1;
  double seconds_since_tour_ = HUGE_VAL;
  std::mt19937_64 random_;
  /// The path being drafted. It crosses no wall, but the vehicle may not be able to keep to it.
  std::vector<Point> waypoints_;
  std::vector<Point> wishes_;
};

}  // namespace ergoswarm
