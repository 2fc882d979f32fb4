#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// How a vehicle that has landed stands. It draws nothing from its battery.
struct Perch {
  /// The one that it is at, and moves with.
  std::optional<std::uint32_t> station;
  bool is_charging = false;
};

[[nodiscard]] inline bool has_batteries(const v1::Mission& mission) {
  return std::ranges::any_of(mission.agents(), &v1::Member::has_battery);
}

/// The charge that a second in the air takes. `effort` is the airspeed as a share of the most.
[[nodiscard]] inline double drain(const v1::Battery& battery, double effort) {
  return (battery.idle() + (1 - battery.idle()) * std::min(1.0, effort * effort)) /
         battery.endurance_s();
}

/// The seconds at full speed until that charge is down to the reserve. Negative below it.
[[nodiscard]] inline double seconds_left(const v1::Battery& battery, double charge) {
  return (charge - battery.reserve()) * battery.endurance_s();
}

/// Absent if the member has no battery.
[[nodiscard]] inline std::optional<double> first_charge(const v1::Member& member) {
  return member.has_battery() ? std::optional(member.battery().charge()) : std::nullopt;
}

}  // namespace ergoswarm
