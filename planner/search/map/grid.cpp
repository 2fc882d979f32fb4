#include "ergoswarm/planner/search/map/grid.h"

namespace ergoswarm::search {
namespace {

// Each pass lets neighbouring columns trade a share of their difference.
void blur_columns(Field& field, double variance_in_cells) {
  constexpr double kMostPerPass = 0.5;
  constexpr double kMostPasses = 2000;
  const Eigen::Index links = field.cols() - 1;
  const double passes = std::min(std::ceil(variance_in_cells / kMostPerPass), kMostPasses);
  const auto share = static_cast<float>(std::min(variance_in_cells / passes, kMostPerPass) / 2);
  Field flow;
  for (int pass = 0; pass < passes; ++pass) {
    flow = share * (field.rightCols(links) - field.leftCols(links));
    field.leftCols(links) += flow;
    field.rightCols(links) -= flow;
  }
}

}  // namespace

Grid::Grid(const Box& box, const Cell& cells)
    : box_(box),
      cells_(cells),
      cell_size_(box.size().head<2>().array() / cells.cast<double>()),
      per_metre_(cell_size_.array().inverse()) {}

Grid Grid::with_side(const Box& box, double side_m, double most_cells) {
  constexpr double kFewest = 4;
  const Eigen::Array2d size = box.size().head<2>();
  side_m = std::max(side_m, std::sqrt(size.prod() / most_cells));
  return {box, (size / side_m).round().min(most_cells / kFewest).max(kFewest).cast<int>()};
}

float Grid::interpolate(const Field& field, const Spot& spot) const {
  const Eigen::Array2d between = (place(spot) - 0.5).max(0).min((cells_ - 1).cast<double>());
  const Cell low = between.cast<int>();
  const Cell high = (low + 1).min(cells_ - 1);
  const Eigen::Array2f share = (between - low.cast<double>()).cast<float>();
  const auto along_x = [&](int y) {
    return field(low.x(), y) + share.x() * (field(high.x(), y) - field(low.x(), y));
  };
  const float south = along_x(low.y());
  return south + share.y() * (along_x(high.y()) - south);
}

void Grid::blur(Field& field, double variance_m2) const {
  if (variance_m2 <= 0) return;
  for (const int axis : {1, 0}) {
    blur_columns(field, variance_m2 / (cell_size_[axis] * cell_size_[axis]));
    field.transposeInPlace();
  }
}

}  // namespace ergoswarm::search
