#pragma once

#include <cstdint>
#include <vector>

#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Things that move as a search says its target does: with the drift, and at random by the spread.
/// They follow from the mission alone, so every process has the same ones.
class Drifters {
 public:
  /// The simulated world's hidden targets. They depend on the seed, and not on the agents.
  [[nodiscard]] static Drifters hidden_in(const v1::Mission& mission);

  /// So many, spread evenly over the prior, each to stand for an equal share of it.
  [[nodiscard]] static Drifters standing_for_prior(const v1::Mission& mission, int count);

  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] bool are_still() const { return ticks_ == 0; }

  /// Between ticks they go straight.
  [[nodiscard]] double tick_s() const { return tick_s_; }

  [[nodiscard]] Spot at(int index, double time_s) const;

 private:
  Drifters(const v1::Mission& mission, const std::vector<Spot>& starts, std::uint64_t seed);

  int count_;
  int ticks_ = 0;
  double tick_s_ = 1;
  Spot origin_;
  /// From the origin: all at the first tick, and then all at the next.
  std::vector<Eigen::Vector2f> places_;
};

}  // namespace ergoswarm
