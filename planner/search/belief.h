#pragma once

#include "ergoswarm/planner/search/map/atlas.h"
#include "ergoswarm/planner/search/sensor.h"

namespace ergoswarm::search {

/// How a search is undone with time.
struct Decay {
  /// A diffusivity.
  double spread_m2ps = 0;
  double stale_s = HUGE_VAL;

  [[nodiscard]] bool is_none() const { return spread_m2ps == 0 && stale_s == HUGE_VAL; }

  /// The rate at which each coefficient of past effort fades.
  [[nodiscard]] Eigen::ArrayXd rates(const Basis& basis) const {
    return spread_m2ps * wavenumbers(basis).square() + 1 / stale_s;
  }
};

/// Calls `visit` with each cell under a sensor that flies the way, and the effort spent on it.
/// Effort is minus the logarithm of the chance of a miss, so it adds.
template <typename Visit>
void sweep(const Grid& grid, const Sensor& sensor, const Stretch<Spot>& way, double seconds,
           const Visit& visit) {
  constexpr double kMostLooks = 64;
  const double looks =
      std::clamp(std::ceil(way.length() / grid.cell_size().minCoeff()), 1.0, kMostLooks);
  const auto effort = static_cast<float>(sensor.rate() * seconds / looks);
  for (int look = 1; look <= looks; ++look) {
    grid.for_each_within(way.from + look / looks * (way.to - way.from), sensor.radius_m,
                         [&](const Cell& cell) { visit(cell, effort); });
  }
}

/// The effort of sensors of one kind, from the coefficients ∫ f dt of their paths.
[[nodiscard]] Field effort_of(const Atlas& atlas, const Basis& basis, const Sensor& sensor,
                              const Coefficients& integral);

/// Bayes' rule for ground that was searched in vain: the prior, times the chance of having missed.
/// An agent's own effort is held cell by cell, which is finer than what it can share.
class Belief {
 public:
  /// Keeps a reference to the atlas.
  Belief(const Atlas& atlas, const Decay& decay);

  /// Takes another prior or ground, on the same grid. What was searched stays searched, except that
  /// wherever the prior was raised, the rise is as good as new.
  void move_to(const Atlas& atlas, const Field& others);

  void add_own(const Sensor& sensor, const Stretch<Spot>& way, double seconds);

  /// Spreads the prior, and lets own effort fade.
  void age_to(double time_s);

  /// The posterior density, given the effort of all others, scaled to a highest value of 1.
  [[nodiscard]] Field posterior(const Field& others) const;

 private:
  [[nodiscard]] Field effort_with(const Field& others) const {
    return (own_ + others - forgiven_).max(0);
  }

  const Atlas* atlas_;
  Decay decay_;
  Field prior_;
  Field own_;
  Field forgiven_;
  double time_s_ = 0;
};

}  // namespace ergoswarm::search
