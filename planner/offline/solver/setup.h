#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/planner/offline/solver/motion.h"
#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm {

/// What all solves of one problem share.
struct Setup {
  /// Keeps references to both. Throws std::invalid_argument if either is malformed.
  Setup(const PlanProblem& posed, const PlanOptions& chosen);

  [[nodiscard]] const Bounds& bounds() const { return problem.target.bounds(); }
  [[nodiscard]] int axes() const { return bounds().dimensions(); }
  [[nodiscard]] int team_size() const { return static_cast<int>(motions.size()); }
  [[nodiscard]] int points() const { return team_size() * (options.steps + 1); }
  [[nodiscard]] std::string name_of(int vehicle) const;
  /// Needs the roadmap.
  [[nodiscard]] bool touches_a_wall(const Spot& from, const Spot& to) const;

  /// Of its bends, were it to cover the bounds.
  [[nodiscard]] double cruise_speed(int vehicle) const {
    return motions[vehicle]->cruise_speed(size / 4);
  }

  const PlanProblem& problem;
  const PlanOptions& options;
  /// The longest side. Lengths are divided by it, so that no constant has a unit.
  double size;
  std::vector<std::unique_ptr<Motion>> motions;
  /// Only with keep-outs.
  std::optional<Roadmap> roadmap;
  bool is_distance;
};

/// A few figures, for a message.
[[nodiscard]] std::string figure(double number);

}  // namespace ergoswarm
