#include "ergoswarm/report/export/thinned_paths.h"

#include <algorithm>
#include <span>

#include "ergoswarm/mission/model/area/geometry.h"

namespace ergoswarm {
namespace {

constexpr size_t kMostPendingRows = 256;

// Douglas and Peucker's method. Adds the corners after the first row, up to and with the last.
void add_corners(std::span<const Point> rows, double tolerance_m, std::vector<Point>& corners) {
  const Stretch<Point> line{rows.front(), rows.back()};
  size_t farthest = 0;
  double most_m = tolerance_m;
  for (size_t i = 1; i + 1 < rows.size(); ++i) {
    const double off_m = (line.nearest_to(rows[i]) - rows[i]).norm();
    if (off_m <= most_m) continue;
    most_m = off_m;
    farthest = i;
  }
  if (farthest > 0) {
    add_corners(rows.first(farthest + 1), tolerance_m, corners);
    add_corners(rows.subspan(farthest), tolerance_m, corners);
  } else if (rows.back() != corners.back()) {
    corners.push_back(rows.back());
  }
}

}  // namespace

void ThinnedPaths::add(const v1::Telemetry& row, double rise_m) {
  const Point position = to_point(row.position()) + rise_m * Point::UnitZ();
  Draft& draft = by_incarnation_[{row.agent(), row.incarnation()}];
  if (draft.pending.empty()) {
    draft.life = {.agent = row.agent(), .start_s = row.time_s(), .corners = {position}};
  }
  draft.life.end_s = row.time_s();
  draft.pending.push_back(position);
  if (draft.pending.size() == kMostPendingRows) settle(draft);
}

std::vector<ThinnedPaths::Life> ThinnedPaths::finish() {
  std::vector<Life> lives;
  for (auto& [id, draft] : by_incarnation_) {
    settle(draft);
    lives.push_back(std::move(draft.life));
  }
  std::ranges::sort(lives, {},
                    [](const Life& life) { return std::pair(life.agent, life.start_s); });
  for (size_t i = 0; i < lives.size(); ++i) {
    lives[i].number = i > 0 && lives[i - 1].agent == lives[i].agent ? lives[i - 1].number + 1 : 1;
  }
  return lives;
}

void ThinnedPaths::settle(Draft& draft) const {
  add_corners(draft.pending, tolerance_m_, draft.life.corners);
  draft.pending.erase(draft.pending.begin(), draft.pending.end() - 1);
}

}  // namespace ergoswarm
