#include "ergoswarm/mission/load/raster/raster.h"

#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/table/text_file.h"

namespace ergoswarm {

RasterRow Raster::row(int index) const {
  RasterRow row{Eigen::ArrayXd(cells[0]), Eigen::ArrayXd::Ones(cells[0])};
  fill_row(index, row);
  return row;
}

Eigen::AlignedBox2d Raster::extent() const {
  return Eigen::AlignedBox2d(Eigen::Vector2d::Zero(), Eigen::Vector2d(cells[0], cells[1]))
      .transformed(to_world.value());
}

std::array<int, 3> checked_cells(const std::filesystem::path& file,
                                 const std::array<double, 3>& counts, double most) {
  const std::string size = fmt::format(
      "{:.12g}", fmt::join(counts.begin(), counts.end() - (counts[2] == 1 ? 1 : 0), " x "));
  std::array<int, 3> cells{};
  for (int axis = 0; axis < 3; ++axis) {
    if (counts[axis] < 1 || counts[axis] != std::floor(counts[axis])) {
      fail_in_file(file, fmt::format("it has {} cells; expected whole numbers from 1", size));
    }
    if (counts[axis] > kMaxRasterSide || counts[0] * counts[1] * counts[2] > most) {
      fail_in_file(file, fmt::format("it has {} cells; the limits are {:g} million in all and {:g} "
                                     "million on a side, so crop it or make it coarser",
                                     size, most / 1e6, kMaxRasterSide / 1e6));
    }
    cells[axis] = static_cast<int>(counts[axis]);
  }
  return cells;
}

std::string cause_in_file(const std::filesystem::path& file, std::string_view message) {
  if (!message.starts_with(file.string() + ':')) return std::string(message);
  message.remove_prefix(file.native().size() + 1);
  return message.starts_with(' ') ? std::string(message.substr(1))
                                  : fmt::format("line {}", message);
}

Raster raster_of_values(std::string kind, const std::array<int, 3>& cells,
                        std::vector<double> values) {
  return {.kind = std::move(kind),
          .cells = cells,
          .fill_row = [held = std::move(values)](int index, RasterRow& row) {
            const Eigen::Index columns = row.values.size();
            row.values = Eigen::Map<const Eigen::ArrayXd>(&held[index * columns], columns);
          }};
}

}  // namespace ergoswarm
