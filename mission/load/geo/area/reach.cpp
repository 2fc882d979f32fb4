#include "ergoswarm/mission/load/geo/area/reach.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "ergoswarm/mission/load/geo/area/ground.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

// From the narrowest berth up.
using StartsByBerth = std::map<double, std::vector<Spot>>;

// Finds which of some patches holds a spot, or else is nearest to it.
class PatchFinder {
 public:
  explicit PatchFinder(const Patches& patches) {
    const Point far(4 * kCoordinate.most, 4 * kCoordinate.most, 0);
    for (const v1::Patch& patch : patches) spaces_.emplace_back(Box{2, -far, far}, rings_of(patch));
  }

  [[nodiscard]] size_t nearest_to(const Spot& spot) const {
    std::vector<double> depths;
    depths.reserve(spaces_.size());
    for (const FreeSpace& space : spaces_)
      depths.push_back(space.clearance({spot.x(), spot.y(), 0}));
    return std::ranges::max_element(depths) - depths.begin();
  }

 private:
  std::vector<FreeSpace> spaces_;
};

// Its parts that hold one of the spots, or are the nearest to one.
std::vector<bool> parts_nearest_to(const Ground& ground, const std::vector<Spot>& spots) {
  const Patches patches = ground.patches();
  const PatchFinder finder(patches);
  std::vector<bool> nearest(patches.size());
  for (const Spot& spot : spots) {
    if (!nearest.empty()) nearest[finder.nearest_to(spot)] = true;
  }
  return nearest;
}

Ground parts_where(const Ground& ground, const std::vector<bool>& marks, bool wanted) {
  std::vector<Ground> chosen;
  const std::vector<Ground> parts = ground.parts();
  for (size_t i = 0; i < parts.size(); ++i) {
    if (marks[i] == wanted) chosen.push_back(parts[i]);
  }
  return Ground::union_of(chosen);
}

std::vector<Spot> a_corner_of_each_part(const Ground& ground) {
  std::vector<Spot> corners;
  for (const Shapes::Polygon& part : ground.polygons()) corners.push_back(part.rings[0][0]);
  return corners;
}

// What agents with one berth cannot get to in a connected patch.
Ground rooms_cut_off(const Ground& patch, double berth_m, const std::vector<Spot>& starts) {
  const Ground eroded = patch.grown(-berth_m);
  // Agents that are hemmed in still need ground to stand on.
  if (eroded.empty()) return {};
  const std::vector<bool> entered = parts_nearest_to(eroded, starts);
  const Ground core = parts_where(eroded, entered, true);
  const std::vector<Spot> in_core = a_corner_of_each_part(core);

  // A room widens behind its gap, which a corner or a strip does not. So it comes apart from the
  // core when the patch is eroded, by less than the berth if the room is small.
  std::vector<Spot> in_rooms = a_corner_of_each_part(parts_where(eroded, entered, false));
  for (const double share : {0.5, 0.25}) {
    const Ground wider = patch.grown(-share * berth_m);
    const Ground apart = parts_where(wider, parts_nearest_to(wider, in_core), false);
    for (const Spot& spot : a_corner_of_each_part(apart)) in_rooms.push_back(spot);
  }
  if (in_rooms.empty()) return {};

  // A little more than the berth, or hairlines along the walls would join rooms to corners.
  constexpr double kSlack = 1.02;
  std::vector<Ground> rooms;
  for (const Ground& piece : patch.minus(core.grown(kSlack * berth_m)).parts()) {
    const Eigen::AlignedBox2d bounds = piece.bounds();
    const FreeSpace space(
        Box{2, {bounds.min().x(), bounds.min().y(), 0}, {bounds.max().x(), bounds.max().y(), 0}},
        rings_of(piece.patches()));
    const auto holds = [&](const Spot& spot) { return space.contains({spot.x(), spot.y(), 0}); };
    if (std::ranges::any_of(in_rooms, holds) && std::ranges::none_of(starts, holds)) {
      rooms.push_back(piece);
    }
  }
  return Ground::union_of(rooms);
}

// What no agent can get to in the patch that they start in.
Ground cut_off_from_all(const Ground& patch, const StartsByBerth& starts) {
  Ground lost = patch;
  for (const auto& [berth_m, spots] : starts) {
    if (berth_m <= 0) return {};
    lost = lost.within(rooms_cut_off(patch, berth_m, spots));
    if (lost.empty()) break;
  }
  return lost;
}

}  // namespace

void leave_out_unreachable(v1::Mission& mission) {
  v1::Area& area = *mission.mutable_area();
  if (area.free().empty()) return;
  const Patches patches = std::exchange(*area.mutable_free(), {});
  const PatchFinder finder(patches);
  std::vector<StartsByBerth> starts(patches.size());
  std::vector<std::vector<Spot>> all_starts(patches.size());
  for (const v1::Member& member : mission.agents()) {
    const Spot start = to_point(member.start()).head<2>();
    const size_t patch = finder.nearest_to(start);
    starts[patch][berth(mission, member)].push_back(start);
    all_starts[patch].push_back(start);
  }

  for (int i = 0; i < patches.size(); ++i) {
    if (starts[i].empty()) {
      *area.add_unreachable() = patches[i];
      continue;
    }
    const Ground patch(patches[i]);
    const Ground lost = cut_off_from_all(patch, starts[i]);
    if (lost.empty()) {
      *area.add_free() = patches[i];
      continue;
    }
    // Taking rooms away may leave crumbs behind them.
    const Ground rest = patch.minus(lost);
    const Ground kept = parts_where(rest, parts_nearest_to(rest, all_starts[i]), true);
    area.mutable_free()->MergeFrom(kept.patches());
    area.mutable_unreachable()->MergeFrom(patch.minus(kept).patches());
  }
}

}  // namespace ergoswarm
