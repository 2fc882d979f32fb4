#pragma once

#include "ergoswarm/mission/model/scenario.h"

// What the coordinator's advice means for a mission.
namespace ergoswarm {

/// The seconds in which advice nearly always reaches an agent, with repeats for loss. The
/// coordinator's other times are multiples of this.
[[nodiscard]] double notice_s(const v1::Mission& mission);

/// What the coordinator leaves free between one agent's booking and the next.
[[nodiscard]] inline double changeover_s(const v1::Mission& mission) {
  return 2 * notice_s(mission);
}

/// Whether it is well formed, and names only the mission's agents and stations.
[[nodiscard]] bool can_heed(const Scenario& scenario, const v1::Advice& advice);

}  // namespace ergoswarm
