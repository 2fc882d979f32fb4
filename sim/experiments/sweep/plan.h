#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "ergoswarm/sim/experiments/sweep/variation.h"

namespace ergoswarm {

/// Which runs a sweep is made of. They are numbered from 0, with the seed changing fastest and the
/// first key slowest.
struct SweepPlan {
  std::string name;
  std::vector<Variation> variations;
  std::uint64_t first_seed = 0;
  std::uint64_t seeds = 1;
  std::string program_version;
  /// A hash of all the above and of the missions that they give.
  std::uint64_t id = 0;

  bool operator==(const SweepPlan&) const = default;

  /// Throws BadInput if a key repeats, or the sweep is empty or beyond the limits. The functions
  /// below need a plan that passes.
  void check() const;

  [[nodiscard]] size_t combinations() const;
  [[nodiscard]] size_t runs() const { return combinations() * seeds; }
  [[nodiscard]] size_t combination_of(size_t run) const { return run / seeds; }
  [[nodiscard]] std::uint64_t seed_of(size_t run) const { return first_seed + run % seeds; }

  /// One for each variation.
  [[nodiscard]] std::vector<std::string> values(size_t combination) const;

  /// The same, each as `key=value`.
  [[nodiscard]] std::vector<std::string> settings(size_t combination) const;

  /// Such as "comms.loss=0.5, seed=3".
  [[nodiscard]] std::string describe(size_t run) const;
};

/// A share of a sweep's runs. They are dealt out in turn, so that slow combinations spread evenly.
struct Shard {
  /// From 1 to `count`.
  size_t number = 1;
  size_t count = 1;

  [[nodiscard]] bool holds(size_t run) const { return run % count == number - 1; }
};

}  // namespace ergoswarm
