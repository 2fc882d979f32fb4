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

  // The surplus is costly to work out from a map, so it is asked for only if something reads it.
  [[nodiscard]] std::span<const double> checkpoints() override {
    return std::span(kNow).first(problem_.coverage.roadmap != nullptr || !problem_.reads_worth ? 1
                                                                                               : 0);
  }

 protected:
  MapController(const Problem& problem, const Options& options)
      : problem_(problem), options_(options) {}

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Dynamics& dynamics() const { return problem_.coverage.dynamics; }

  /// Makes the plan, by which teammates leave this ground alone. The spots lie `stride_s` apart.
  void claim(std::span<const Spot> path, double stride_s) {
    plan_ = {};
    if (path.empty()) return;
    const Basis& basis = problem_.coverage.basis;
    const std::optional<Backtrack>& drift = problem_.outlook.drift;
    const auto strides = static_cast<double>(path.size());
    plan_ = {{strides * stride_s}, Coefficients::Zero(basis.size())};
    Basis::Waves waves(basis);
    double later_s = 0;
    for (const Spot& spot : path) {
      later_s += stride_s;
      const Spot booked = drift ? drift->origin_of(spot, later_s) : spot;
      basis.sample(basis.box().clamp(to_space(booked)), waves);
      basis.deposit(waves, 1 / strides, plan_.leg_means.col(0));
    }
  }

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
