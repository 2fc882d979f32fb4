#pragma once

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/search/map/grid.h"

namespace ergoswarm::search {

/// The size of each mode's wave vector, in radians a metre.
[[nodiscard]] Eigen::ArrayXd wavenumbers(const Basis& basis);

/// Between a grid's cells and the coefficients of a basis on the same box.
class Cosines {
 public:
  Cosines(const Grid& grid, const Modes& modes);

  /// Σₖ cₖ fₖ at each cell. For a distribution that is its density, times the box's area.
  [[nodiscard]] Field field_of(const Coefficients& coefficients) const;

  /// The reverse: the mean of field · fₖ over the cells.
  [[nodiscard]] Coefficients coefficients_of(const Field& field) const;

 private:
  /// A row for each cell on that axis, and a column for each mode.
  Eigen::MatrixXf along_x_;
  Eigen::MatrixXf along_y_;
};

}  // namespace ergoswarm::search
