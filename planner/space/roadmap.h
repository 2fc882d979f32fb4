#pragma once

#include <span>
#include <vector>

#include "ergoswarm/planner/space/free_space.h"

namespace ergoswarm {

/// Straight links between places all over a free space: a lattice, and chains that follow the
/// walls. The chains find every door that is wide enough, however coarse the lattice is.
class Roadmap {
 public:
  struct Link {
    int to;
    float length;
  };

  /// Of the ground alone, if the space is a volume. Links stay `berth` metres from the walls.
  Roadmap(const FreeSpace& space, double berth);

  [[nodiscard]] const FreeSpace& ground() const { return ground_; }
  [[nodiscard]] double berth() const { return berth_; }
  /// Of the lattice, in metres.
  [[nodiscard]] double spacing() const { return spacing_; }
  [[nodiscard]] const std::vector<Spot>& places() const { return places_; }
  [[nodiscard]] std::span<const Link> links(int place) const { return links_[place]; }

  /// About the longest of all shortest routes, in metres.
  [[nodiscard]] double diameter() const { return diameter_; }

  /// Whether the straight way keeps the berth, or else most of the clearance that it starts with.
  [[nodiscard]] bool passable(const Spot& from, const Spot& to, double berth) const;
  [[nodiscard]] bool passable(const Spot& from, const Spot& to) const {
    return passable(from, to, berth_);
  }

 private:
  [[nodiscard]] double clearance(const Spot& from, const Spot& to, double enough) const;
  void lay_lattice();
  void follow(const Ring& ring);
  void link_places();

  FreeSpace ground_;
  double berth_;
  double spacing_;
  std::vector<Spot> places_;
  std::vector<std::vector<Link>> links_;
  double diameter_ = 0;
};

/// The shortest routes from one spot to every place of a roadmap.
class Routes {
 public:
  /// Keeps a reference to the roadmap.
  Routes(const Roadmap& roadmap, const Spot& from);

  /// The places that can be reached, nearest first.
  [[nodiscard]] const std::vector<int>& reached() const { return reached_; }
  [[nodiscard]] double length(int place) const { return lengths_[place]; }

  /// The corners on the way to a place that can be reached, with none that could be cut. The last
  /// is that place.
  [[nodiscard]] std::vector<Spot> to(int place) const;

 private:
  const Roadmap& roadmap_;
  Spot from_;
  std::vector<float> lengths_;
  std::vector<int> previous_;
  std::vector<int> reached_;
};

}  // namespace ergoswarm
