#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/Core>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/planner/space/plane.h"

namespace ergoswarm::search {

/// A number for each cell of a Grid, indexed by x and then y.
using Field = Eigen::ArrayXXf;
using Cell = Eigen::Array2i;

[[nodiscard]] inline Point to_space(const Spot& spot) { return {spot.x(), spot.y(), 0}; }

/// Equal cells over the x and y of a box.
class Grid {
 public:
  Grid(const Box& box, const Cell& cells);

  /// Nearly square cells of about that side, or larger ones if there would be over `most_cells`.
  [[nodiscard]] static Grid with_side(const Box& box, double side_m, double most_cells);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const Cell& cells() const { return cells_; }
  [[nodiscard]] const Spot& cell_size() const { return cell_size_; }
  [[nodiscard]] double area() const { return box_.size().head<2>().prod(); }
  [[nodiscard]] Field zeros() const { return Field::Zero(cells_.x(), cells_.y()); }

  [[nodiscard]] bool has(const Cell& cell) const { return (cell >= 0 && cell < cells_).all(); }
  [[nodiscard]] Spot centre(const Cell& cell) const {
    return box_.lower.head<2>().array() + (cell.cast<double>() + 0.5) * cell_size_.array();
  }

  /// In cells from the lower corner.
  [[nodiscard]] Eigen::Array2d place(const Spot& spot) const {
    return (spot - box_.lower.head<2>()).array() * per_metre_;
  }
  [[nodiscard]] Cell nearest(const Spot& spot) const {
    return place(spot).max(0).min((cells_ - 1).cast<double>()).cast<int>();
  }

  /// Of the cell that holds the spot, and 0 outside the box.
  [[nodiscard]] float value(const Field& field, const Spot& spot) const {
    const Eigen::Array2d at = place(spot);
    if (!(at.x() >= 0 && at.y() >= 0 && at.x() < cells_.x() && at.y() < cells_.y())) return 0;
    return field(static_cast<int>(at.x()), static_cast<int>(at.y()));
  }

  /// Linear between the cells' centres, and level beyond the outer ones.
  [[nodiscard]] float interpolate(const Field& field, const Spot& spot) const;

  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (int y = 0; y < cells_.y(); ++y) {
      for (int x = 0; x < cells_.x(); ++x) visit(Cell(x, y));
    }
  }

  /// The cells whose centres lie in the disc.
  template <typename Visit>
  void for_each_within(const Spot& middle, double radius, const Visit& visit) const {
    const Cell first = nearest(middle.array() - radius);
    const Cell last = nearest(middle.array() + radius);
    for (int y = first.y(); y <= last.y(); ++y) {
      for (int x = first.x(); x <= last.x(); ++x) {
        if ((centre({x, y}) - middle).squaredNorm() <= radius * radius) visit(Cell(x, y));
      }
    }
  }

  /// Diffuses the field between walls at the box, until each axis has gained that variance.
  void blur(Field& field, double variance_m2) const;

 private:
  Box box_;
  Cell cells_;
  Spot cell_size_;
  Eigen::Array2d per_metre_;
};

/// One cell of a field, to read or to write.
[[nodiscard]] decltype(auto) at(auto& field, const Cell& cell) { return field(cell.x(), cell.y()); }

}  // namespace ergoswarm::search
