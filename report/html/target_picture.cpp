#include "ergoswarm/report/html/target_picture.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/target_map.h"

namespace ergoswarm {
namespace {

int cells_along(const Box& area, int axis, int most_cells) {
  if (axis >= area.dimensions) return 1;
  const double share = area.size()[axis] / area.size().head<2>().maxCoeff();
  // The page stretches a thin area, so that its short side needs more than its share.
  return static_cast<int>(std::lround(std::max(share, 1.0 / 8) * most_cells));
}

// Each row of cells, which are x fastest, averaged into so many. The result is y fastest.
std::vector<double> averaged_and_turned(const std::vector<double>& values, int old_columns,
                                        int columns) {
  const size_t rows = values.size() / old_columns;
  const double width = static_cast<double>(old_columns) / columns;
  std::vector<double> turned(rows * columns);
  for (int column = 0; column < columns; ++column) {
    const double first = column * width;
    for (int old = static_cast<int>(first); old < old_columns && old < first + width; ++old) {
      const double overlap = std::min(old + 1.0, first + width) - std::max<double>(old, first);
      for (size_t row = 0; row < rows; ++row) {
        turned[column * rows + row] += overlap / width * values[row * old_columns + old];
      }
    }
  }
  return turned;
}

}  // namespace

TargetPicture target_picture(const v1::Mission& mission, int most_cells) {
  const TargetMap map = map_target(mission);
  TargetPicture picture{cells_along(map.box, 0, most_cells), cells_along(map.box, 1, most_cells)};
  const auto fitted = [&](const std::vector<double>& values) {
    return averaged_and_turned(averaged_and_turned(values, map.cells[0], picture.columns),
                               map.cells[1], picture.rows);
  };

  std::vector<double> from_above(static_cast<size_t>(map.cells[0]) * map.cells[1]);
  for (size_t cell = 0; cell < map.mass.size(); ++cell) {
    from_above[cell % from_above.size()] += map.mass[cell];
  }
  const std::vector<double> mass = fitted(from_above);
  const std::vector<Ring> rings = rings_of(mission.area().free());
  const std::vector<double> free =
      rings.empty() ? std::vector(mass.size(), 1.0)
                    : fitted(enclosed_shares(rings, map.box, map.cells[0], map.cells[1]));

  double whole = 0;
  for (const double part : mass) whole += part;
  for (size_t cell = 0; cell < mass.size(); ++cell) {
    // The mass follows the rounded share, so that their ratio is still the density.
    const double level = std::round(255 * std::min(free[cell], 1.0));
    const double kept = level > 0 && whole > 0 ? level / 255 / free[cell] / whole : 0;
    picture.free.push_back(static_cast<std::uint8_t>(level));
    picture.mass.push_back(static_cast<float>(kept * mass[cell]));
  }
  return picture;
}

WavePicture wave_picture(const v1::Mission& mission, const Coefficients& coefficients,
                         int most_cells) {
  const Box area = area_box(mission);
  const Basis whole = planning_basis(mission);
  // Waves along z have no mean from floor to ceiling, and the others come first.
  const Basis level(whole.box(), {whole.modes()[0], whole.modes()[1], 1});
  const Eigen::Matrix3d turn = to_planning_axes(mission);

  WavePicture picture{cells_along(area, 0, most_cells), cells_along(area, 1, most_cells)};
  picture.values.resize(Eigen::Index{picture.columns} * picture.rows);
  for (int row = 0, cell = 0; row < picture.rows; ++row) {
    for (int column = 0; column < picture.columns; ++column) {
      const Point share((column + 0.5) / picture.columns, (row + 0.5) / picture.rows, 0);
      const Point centre = area.lower + area.size().cwiseProduct(share);
      picture.values[cell++] = level.values(turn * centre).dot(coefficients.head(level.size()));
    }
  }
  return picture;
}

}  // namespace ergoswarm
