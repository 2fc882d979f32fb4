#include "ergoswarm/planner/search/map/cosines.h"

#include <numbers>

namespace ergoswarm::search {
namespace {

// A mode that the cells cannot hold would alias, so it is left at 0.
Eigen::MatrixXf waves_at_centres(int cells, int modes) {
  Eigen::MatrixXf waves = Eigen::MatrixXf::Zero(cells, modes);
  for (int k = 0; k < std::min(modes, cells); ++k) {
    const double height = k == 0 ? 1 : std::numbers::sqrt2;
    for (int cell = 0; cell < cells; ++cell) {
      waves(cell, k) =
          static_cast<float>(height * std::cos(std::numbers::pi * k * (cell + 0.5) / cells));
    }
  }
  return waves;
}

}  // namespace

Eigen::ArrayXd wavenumbers(const Basis& basis) {
  const Spot per_mode = std::numbers::pi * basis.box().size().head<2>().cwiseInverse();
  Eigen::ArrayXd numbers(basis.size());
  for (int ky = 0; ky < basis.modes()[1]; ++ky) {
    for (int kx = 0; kx < basis.modes()[0]; ++kx)
      numbers[basis.index(kx, ky)] = Spot(kx, ky).cwiseProduct(per_mode).norm();
  }
  return numbers;
}

Cosines::Cosines(const Grid& grid, const Modes& modes)
    : along_x_(waves_at_centres(grid.cells().x(), modes[0])),
      along_y_(waves_at_centres(grid.cells().y(), modes[1])) {}

Field Cosines::field_of(const Coefficients& coefficients) const {
  const Eigen::MatrixXf table =
      coefficients.cast<float>().reshaped(along_x_.cols(), along_y_.cols());
  return along_x_ * table * along_y_.transpose();
}

Coefficients Cosines::coefficients_of(const Field& field) const {
  const Eigen::MatrixXf table = along_x_.transpose() * field.matrix() * along_y_;
  return table.reshaped().cast<double>() / static_cast<double>(field.size());
}

}  // namespace ergoswarm::search
