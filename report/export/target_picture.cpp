#include "ergoswarm/report/export/target_picture.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ergoswarm/mission/model/geometry.h"

// Drawn from the target's coefficients, so that every kind of layer is shown as the planner sees
// it.
namespace ergoswarm {
namespace {

constexpr int kMostCells = 128;
// The page stretches a thin area, so that its short side needs more than its share.
constexpr int kFewestCells = 16;
// This much blur leaves under 0.1% of any mode past half the number of cells.
constexpr double kBlurCells = 2.5;

int cells_along(const Box& area, int axis) {
  if (axis >= area.dimensions) return 1;
  const double share = area.size()[axis] / area.size().head<2>().maxCoeff();
  return std::max(kFewestCells, static_cast<int>(std::lround(share * kMostCells)));
}

int modes_for(int cells) { return (cells + 1) / 2; }

// Each mode's factor (columns) at each cell's centre (rows). Blurring with mirrors at the walls
// only scales a cosine, by the Gaussian's transform.
Eigen::MatrixXd blurred_waves(int cells) {
  Eigen::MatrixXd waves = Eigen::MatrixXd::Ones(cells, modes_for(cells));
  for (int k = 1; k < waves.cols(); ++k) {
    const double per_cell = k * std::numbers::pi / cells;
    const double height = std::numbers::sqrt2 * std::exp(-0.5 * std::pow(per_cell * kBlurCells, 2));
    for (int cell = 0; cell < cells; ++cell) {
      waves(cell, k) = height * std::cos(per_cell * (cell + 0.5));
    }
  }
  return waves;
}

}  // namespace

TargetPicture target_picture(const v1::Mission& mission) {
  const Box area = area_box(mission);
  TargetPicture picture{cells_along(area, 0), cells_along(area, 1), kBlurCells};

  // With one mode in z, the coefficients are those of the sum over height.
  const Modes modes = {modes_for(picture.columns), modes_for(picture.rows), 1};
  const Eigen::MatrixXd target =
      target_coefficients(mission, Basis(area, modes)).reshaped(modes[0], modes[1]);
  const Eigen::MatrixXd along_x = blurred_waves(picture.columns).lazyProduct(target);
  const Eigen::MatrixXd density = along_x.lazyProduct(blurred_waves(picture.rows).transpose());

  const double peak = density.maxCoeff();
  for (const double value : density.reshaped()) {
    picture.values.push_back(std::lround(255 * std::max(value, 0.0) / peak));
  }
  return picture;
}

}  // namespace ergoswarm
