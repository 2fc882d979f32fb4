#include "ergoswarm/mission/load/raster/cell_outline.h"

#include <array>
#include <deque>
#include <unordered_map>
#include <utility>

#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

// Cells are numbered within an unmarked border, and a corner has the number of the cell to its
// north-east. Headings count anticlockwise from east.
class CellTracer {
 public:
  CellTracer(const std::vector<bool>& marked, int columns)
      : width_(columns + 2),
        step_{1, width_, -1, -width_},
        on_left_{0, -1, -1 - width_, -width_},
        marked_((marked.size() / columns + 2) * width_),
        grouped_(marked_.size()),
        walked_(marked_.size()) {
    for (size_t cell = 0; cell < marked.size(); ++cell) {
      marked_[(cell / columns + 1) * width_ + cell % columns + 1] = marked[cell];
    }
  }

  std::optional<std::vector<std::vector<Ring>>> trace(size_t most_corners) {
    corners_left_ = static_cast<std::ptrdiff_t>(most_corners);
    std::vector<std::vector<Ring>> groups;
    for (int cell = 0; cell < std::ssize(marked_); ++cell) {
      if (!marked_[cell] || grouped_[cell]) continue;
      groups.push_back(trace_group(cell));
      if (corners_left_ < 0) return std::nullopt;
    }
    return groups;
  }

 private:
  std::vector<Ring> trace_group(int first) {
    std::vector<Ring> rings(1);
    grouped_[first] = true;
    for (std::deque<int> open{first}; !open.empty() && corners_left_ >= 0; open.pop_front()) {
      const int cell = open.front();
      // Every ring has a side that runs east, along the bottom of a cell.
      if (!marked_[cell - width_] && !walked_[cell]) walk_from(cell, rings);
      for (const int step : step_) {
        if (!marked_[cell + step] || grouped_[cell + step]) continue;
        grouped_[cell + step] = true;
        open.push_back(cell + step);
      }
    }
    return rings;
  }

  // Keeps the marked cells on its left, and turns left where two of them meet only at a corner.
  void walk_from(int start, std::vector<Ring>& rings) {
    std::vector<int> path;
    std::unordered_map<int, size_t> place_in_path;
    int corner = start;
    int heading = 0;
    do {
      if (heading == 0) walked_[corner] = true;
      corner += step_[heading];
      const int right = (heading + 3) % 4;
      const int next = !marked_[corner + on_left_[heading]] ? (heading + 1) % 4
                       : marked_[corner + on_left_[right]]  ? right
                                                            : heading;
      if (std::exchange(heading, next) == next) continue;
      if (--corners_left_ < 0) return;
      const auto [earlier, is_new] = place_in_path.emplace(corner, path.size());
      if (is_new) {
        path.push_back(corner);
        continue;
      }
      // The way has come back to a corner, so what lies between is a ring of its own.
      const size_t kept = earlier->second + 1;
      add_ring({path.begin() + earlier->second, path.end()}, rings);
      for (; path.size() > kept; path.pop_back()) place_in_path.erase(path.back());
    } while (corner != start || heading != 0);
    add_ring(path, rings);
  }

  void add_ring(const std::vector<int>& corners, std::vector<Ring>& rings) const {
    Ring ring;
    for (const int corner : corners) {
      const int row = corner / width_;
      ring.emplace_back(corner % width_ - 1, row - 1);
    }
    const bool is_outer = signed_area(ring) > 0;
    (is_outer ? rings.front() : rings.emplace_back()) = std::move(ring);
  }

  int width_;
  std::array<int, 4> step_;
  // From a corner to the cell that is ahead and to the left.
  std::array<int, 4> on_left_;
  std::vector<bool> marked_;
  std::vector<bool> grouped_;
  // Whether a cell's bottom side is in a ring.
  std::vector<bool> walked_;
  std::ptrdiff_t corners_left_ = 0;
};

}  // namespace

std::optional<std::vector<std::vector<Ring>>> outline_cells(const std::vector<bool>& marked,
                                                            int columns, size_t most_corners) {
  return CellTracer(marked, columns).trace(most_corners);
}

}  // namespace ergoswarm
