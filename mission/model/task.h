#pragma once

#include <map>
#include <memory>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/space/roadmap.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {
namespace search {
struct Atlas;
}  // namespace search

/// Where a mission's agents may go, and the ways across it.
class Terrain {
 public:
  /// Throws std::invalid_argument if the mission's free ground is malformed.
  explicit Terrain(const v1::Mission& mission);

  [[nodiscard]] const FreeSpace& space() const { return space_; }
  [[nodiscard]] const FreeSpace& planning_space() const { return planning_space_; }

  /// On the planning axes, for the berth of one of the members. Null if there are no obstacles.
  [[nodiscard]] const Roadmap* roadmap(double berth) const {
    return roadmaps_.empty() ? nullptr : &roadmaps_.at(berth);
  }

 private:
  FreeSpace space_;
  FreeSpace planning_space_;
  std::map<double, Roadmap> roadmaps_;
};

/// The part of a mission that can be replaced in flight: what to cover, and where. Tasks that
/// differ only in their target share the terrain, which is the costly part.
struct Task {
  std::shared_ptr<const Terrain> terrain;
  /// In the planning basis.
  Coefficients target;
  /// Null unless agents steer by a map.
  std::shared_ptr<const search::Atlas> atlas;
};

using TaskPtr = std::shared_ptr<const Task>;

}  // namespace ergoswarm
