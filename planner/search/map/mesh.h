#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "ergoswarm/planner/search/map/grid.h"
#include "ergoswarm/planner/space/free_space.h"

namespace ergoswarm::search {

/// Coarse cells over the free ground, each linked to the neighbours that no wall parts it from.
class Mesh {
 public:
  /// Anticlockwise from east, so that the even ways run along the axes.
  static constexpr int kWays = 8;
  [[nodiscard]] static Cell way(int index);

  Mesh(const Grid& grid, const FreeSpace& space);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] bool is_free(const Cell& cell) const { return at(links_, cell) != 0; }
  [[nodiscard]] bool leads(const Cell& cell, int way) const {
    return (at(links_, cell) >> way & 1) != 0;
  }

  /// The free cell at the spot, or else the nearest one beside it.
  [[nodiscard]] std::optional<Cell> free_cell_near(const Spot& spot) const;

  /// The mean of a finer field over the same box, in each free cell.
  [[nodiscard]] Field pooled(const Field& field) const;

  /// For each cell, the best of all values when each is worth 1/e as much for every `reach_m` of
  /// the way to it.
  [[nodiscard]] Field best_in_reach(Field values, double reach_m) const;

 private:
  Grid grid_;
  /// A bit for each way.
  Eigen::Array<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic> links_;
};

}  // namespace ergoswarm::search
