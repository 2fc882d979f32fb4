#pragma once

#include <string>
#include <vector>

#include "ergoswarm/agent/vehicle/real/battery_gauge.h"
#include "ergoswarm/agent/vehicle/real/craft.h"
#include "ergoswarm/planner/space/free_space.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

struct PreflightFacts {
  const v1::Mission& mission;
  const v1::Member& member;
  const FreeSpace& space;
  const Craft::Sight& sight;
  const BatteryGauge& gauge;
  const std::string& crowding;
  double now;
};

/// All must pass before a vehicle is armed.
[[nodiscard]] std::vector<v1::VehicleStatus::Check> preflight_checks(const PreflightFacts& facts);

}  // namespace ergoswarm
