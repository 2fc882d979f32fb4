#include "ergoswarm/mission/model/task.h"

#include <vector>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

std::vector<Ring> turned(std::vector<Ring> rings, const Eigen::Matrix3d& axes) {
  for (Ring& ring : rings) {
    for (Spot& corner : ring) corner = axes.topLeftCorner<2, 2>() * corner;
  }
  return rings;
}

}  // namespace

Terrain::Terrain(const v1::Mission& mission)
    : space_(free_space(mission)),
      planning_space_(planning_basis(mission).box(),
                      turned(space_.rings(), to_planning_axes(mission))) {
  if (space_.rings().empty()) return;
  for (const v1::Member& member : mission.agents()) {
    const double metres = berth(mission, member);
    roadmaps_.try_emplace(metres, planning_space_, metres);
  }
}

}  // namespace ergoswarm
