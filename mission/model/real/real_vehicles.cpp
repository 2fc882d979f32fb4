#include "ergoswarm/mission/model/real/real_vehicles.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {

bool has_real_vehicles(const v1::Mission& mission) {
  return std::ranges::any_of(mission.agents(), &v1::Member::has_vehicle);
}

const v1::Member* layer_rival(const v1::Mission& mission, const v1::Member& member) {
  constexpr double kRoundingM = 1e-9;
  for (const v1::Member& other : mission.agents()) {
    const double gap_m = std::abs(other.altitude_m() - member.altitude_m());
    if (other.name() != member.name() && is_drone(other) && gap_m < kLeastLayerGapM - kRoundingM) {
      return &other;
    }
  }
  return nullptr;
}

// With stock settings both autopilots come down the last 10 m slowly, and ArduCopter the slower.
double descent_s(const v1::Member& member) {
  constexpr double kSlowM = 10;
  constexpr double kSlowMps = 0.5;
  constexpr double kFastMps = 1.5;
  constexpr double kSettlingS = 5;
  if (!is_drone(member)) return 0;
  const double slow_m = std::min(member.altitude_m(), kSlowM);
  return slow_m / kSlowMps + (member.altitude_m() - slow_m) / kFastMps + kSettlingS;
}

std::string_view stage_name(v1::VehicleStatus::Stage stage) {
  static constexpr std::array kStages = {"connect", "streams",  "preflight", "ready",
                                         "takeoff", "takeover", "fly",       "hold",
                                         "return",  "land",     "released",  "lost"};
  static_assert(kStages.size() == v1::VehicleStatus::Stage_ARRAYSIZE);
  return v1::VehicleStatus::Stage_IsValid(stage) ? kStages[stage] : "unknown";
}

std::string describe(const v1::VehicleStatus& status) {
  const std::string stage(stage_name(status.stage()));
  return status.reason().empty() ? stage : stage + ": " + shown_whole(status.reason());
}

std::string describe_preflight(const v1::VehicleStatus& status) {
  std::vector<std::string> parts;
  for (const v1::VehicleStatus::Check& check : status.preflight()) {
    parts.push_back(shown_whole(check.name() + ": " + check.finding()));
  }
  return fmt::to_string(fmt::join(parts, "; "));
}

}  // namespace ergoswarm
