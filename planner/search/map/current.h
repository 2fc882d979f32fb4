#pragma once

#include "ergoswarm/planner/search/map/grid.h"

namespace ergoswarm::search {

/// A steady flow, in metres a second. Beyond the box it goes on as at the edge.
struct Current {
  Grid grid;
  Field east;
  Field north;

  [[nodiscard]] Spot at(const Spot& spot) const {
    return {grid.interpolate(east, spot), grid.interpolate(north, spot)};
  }

  [[nodiscard]] double fastest_mps() const {
    return (east.square() + north.square()).sqrt().maxCoeff();
  }

  /// Where it takes something in that time, which may be negative.
  [[nodiscard]] Spot carry(Spot spot, double seconds) const;
};

/// Where the water that is now at each place was at the start. Effort that is booked at its origin
/// never has to be moved again, so records of any age simply add.
class Backtrack {
 public:
  /// Keeps a reference to the current.
  explicit Backtrack(const Current& current);

  void advance_to(double time_s);

  [[nodiscard]] const Current& current() const { return current_; }
  [[nodiscard]] double time_s() const { return time_s_; }

  /// Of the water that is at the spot, `later_s` after time_s().
  [[nodiscard]] Spot origin_of(const Spot& spot, double later_s = 0) const;

  /// A density at the start, as it lies now. What has come from beyond the box is 0.
  [[nodiscard]] Field carried(const Grid& grid, const Field& density) const;

 private:
  [[nodiscard]] Field crowding() const;

  const Current& current_;
  Grid lattice_;
  /// From each place of the lattice to its origin.
  Field back_east_;
  Field back_north_;
  double time_s_ = 0;
};

}  // namespace ergoswarm::search
