#pragma once

#include <vector>

#include "ergoswarm/planner/search/methods/search_method.h"

namespace ergoswarm::search {

/// Finds the path of a few strides that sweeps up the most worth, by beam search.
class Beam {
 public:
  struct Options {
    double stride_m = 1;
    int strides = 1;
    /// How many paths are kept after each stride.
    int width = 1;
    /// Of the vehicle, at full speed.
    double turn_radius_m = 0;
  };

  /// Keeps a reference to the problem.
  Beam(const Problem& problem, const Options& options);

  [[nodiscard]] const Options& options() const { return options_; }

  /// Works out what lies beyond the strides' reach. Call it when the worth has been drawn afresh.
  void survey();

  /// The ends of the strides, until the next call. It is empty if walls bar them all. `heading` is
  /// a unit vector, which binds the first stride unless the vehicle `is_at_rest`.
  [[nodiscard]] const std::vector<Spot>& best_path(const Spot& from, const Spot& heading,
                                                   bool is_at_rest);

 private:
  struct Node {
    Spot end;
    Spot heading;
    int parent = -1;
    float gained = 0;
    /// With what can be expected after its end.
    float promise = 0;
  };

  void branch(int parent, std::span<const Spot> turns, float weight);
  [[nodiscard]] float gain(const Spot& from, const Spot& heading) const;
  [[nodiscard]] float worth_at(const Spot& spot) const;
  [[nodiscard]] float beyond(const Spot& spot) const;
  void keep_the_best();

  const Problem& problem_;
  Options options_;
  double radius_m_;
  /// Ground that lies this far away counts for 1/e as much.
  double reach_m_;
  float missed_;
  /// As unit vectors in the vehicle's frame.
  std::vector<Spot> turns_;
  std::vector<Spot> any_turn_;
  /// Points on the front of the sensor's disc, half a stride on, in the same frame.
  std::vector<Spot> front_;
  Field in_reach_;
  std::vector<Node> nodes_;
  std::vector<Node> children_;
  /// Of the path that is being branched, the ends whose discs the next stride could touch.
  std::vector<Spot> near_;
  std::vector<Spot> path_;
};

}  // namespace ergoswarm::search
