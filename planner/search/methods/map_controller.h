#pragma once

#include <array>

#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/search/methods/search_method.h"

namespace ergoswarm::search {

/// What the methods have in common: they replan on their agent's turns, and fly at full speed.
class MapController : public Controller {
 public:
  [[nodiscard]] double replan_interval() const override { return 1.5 * options_.sharing_period; }
  [[nodiscard]] const Plan& plan() const override { return plan_; }

  // Only a detour reads the surplus, which is costly to work out from a map.
  [[nodiscard]] std::span<const double> checkpoints() override {
    return std::span(kNow).first(problem_.coverage.roadmap != nullptr || !problem_.reads_worth);
  }

 protected:
  MapController(const Problem& problem, const Options& options)
      : problem_(problem), options_(options) {}

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Dynamics& dynamics() const { return problem_.coverage.dynamics; }
  void announce(Plan plan) { plan_ = std::move(plan); }

  [[nodiscard]] Point head(const State& state, const Spot& direction) const {
    const Point command = to_space(direction.stableNormalized() * dynamics().max_speed());
    return dynamics().keep_inside(problem_.atlas.grid.box().inset(kWallMargin), state, command,
                                  options_.time_step);
  }

 private:
  static constexpr std::array kNow = {0.0};

  Problem problem_;
  Options options_;
  Plan plan_;
};

}  // namespace ergoswarm::search
