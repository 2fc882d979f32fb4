#include <array>
#include <cstdlib>

#include "ergoswarm/agent/vehicle/mavlink/dialect.h"

namespace ergoswarm::mavlink {
namespace arducopter {
namespace {

constexpr std::uint32_t kGuided = 4;
constexpr std::uint32_t kRtl = 6;
constexpr std::uint32_t kLand = 9;

constexpr auto kModes = std::to_array<Dialect::Mode>({
    {0, "Stabilize"},
    {2, "AltHold"},
    {3, "Auto"},
    {kGuided, "Guided"},
    {5, "Loiter"},
    {kRtl, "RTL"},
    {kLand, "Land"},
    {16, "PosHold"},
    {17, "Brake"},
    {21, "SmartRTL"},
});

Step entering_guided() {
  return entering("entering Guided", kGuided,
                  {.parameters = {1, kGuided}, .command = CommandLong::kSetMode});
}

// No step sends setpoints, as the first would cancel the takeoff.
std::vector<Step> take_off(const Autopilot& /*on_ground*/, double altitude_m) {
  const auto has_left_ground = [](const Autopilot& autopilot) {
    return autopilot.landed_state() == ExtendedState::kTakingOff ||
           autopilot.landed_state() == ExtendedState::kInAir;
  };
  const auto has_climbed = [altitude_m](const Autopilot& autopilot) {
    constexpr int kLevelCmps = 30;
    return is_near_altitude(autopilot, altitude_m) &&
           autopilot.landed_state() == ExtendedState::kInAir &&
           std::abs(autopilot.position()->down_cmps) < kLevelCmps;
  };
  return {entering_guided(),
          passing_checks(kGuided),
          arming(kGuided),
          {.doing = "lifting off",
           .is_done = has_left_ground,
           .timeout_s = 15,
           .mode = kGuided,
           .command = CommandLong{.parameters = {0, 0, 0, 0, 0, 0, static_cast<float>(altitude_m)},
                                  .command = CommandLong::kTakeOff},
           .needs_motors = true},
          {.doing = "climbing",
           .is_done = has_climbed,
           .timeout_s = longest_climb_s(altitude_m),
           .mode = kGuided,
           .needs_motors = true}};
}

// Guided would end the failsafe's flight home, and leave its cause.
std::vector<Step> take_over() {
  return {{.doing = "getting out of its failsafe",
           .is_done = [](const Autopilot& autopilot) { return !autopilot.is_in_failsafe(); },
           .timeout_s = 3},
          entering_guided()};
}

}  // namespace
}  // namespace arducopter

const Dialect kArduCopter{.name = "ArduCopter",
                          .autopilot = 3,
                          .modes = arducopter::kModes,
                          .steered = arducopter::kGuided,
                          .landing = arducopter::kLand,
                          .returning = arducopter::kRtl,
                          .misses_setpoints = false,
                          .take_off = arducopter::take_off,
                          .take_over = arducopter::take_over};

}  // namespace ergoswarm::mavlink
