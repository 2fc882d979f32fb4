#include <array>
#include <cmath>

#include "ergoswarm/agent/vehicle/mavlink/dialect.h"

namespace ergoswarm::mavlink {
namespace px4 {
namespace {

constexpr std::uint32_t mode(std::uint32_t main, std::uint32_t sub = 0) {
  return main << 16 | sub << 24;
}

constexpr std::uint32_t kOffboard = mode(6);
constexpr std::uint32_t kTakeoff = mode(4, 2);
constexpr std::uint32_t kHold = mode(4, 3);
constexpr std::uint32_t kReturn = mode(4, 5);
constexpr std::uint32_t kLand = mode(4, 6);

constexpr auto kModes = std::to_array<Dialect::Mode>({
    {mode(1), "Manual"},
    {mode(2), "Altitude"},
    {mode(3), "Position"},
    {mode(5), "Acro"},
    {kOffboard, "Offboard"},
    {mode(7), "Stabilized"},
    {kTakeoff, "Takeoff"},
    {kHold, "Hold"},
    {mode(4, 4), "Mission"},
    {kReturn, "Return"},
    {kLand, "Land"},
});

// A flight leaves it in one of these.
constexpr std::array kUnarmable = {kOffboard, kReturn, kLand};

CommandLong set_mode(std::uint32_t number) {
  return {
      .parameters = {1, static_cast<float>(number >> 16 & 0xFF), static_cast<float>(number >> 24)},
      .command = CommandLong::kSetMode};
}

// It refuses Offboard unless setpoints are coming. They also end the failsafe that their loss
// began.
std::vector<Step> take_over() {
  Step offboard = entering("entering Offboard", kOffboard, set_mode(kOffboard));
  offboard.setpoints = Step::Setpoints::kAlways;
  return {{.doing = "starting its setpoints",
           .is_done = [](const Autopilot& autopilot) { return !autopilot.is_in_failsafe(); },
           .timeout_s = 5,
           .mode = kOffboard,
           .setpoints = Step::Setpoints::kAlways,
           .least_s = 1.2},
          offboard};
}

// The height is above sea level, and a zero for any other parameter would be taken at its word.
std::vector<Step> take_off(const Autopilot& on_ground, double altitude_m) {
  const auto amsl_m = static_cast<float>(on_ground.position()->amsl_mm * 1e-3 + altitude_m);
  const auto has_climbed = [altitude_m](const Autopilot& autopilot) {
    return autopilot.mode() == kHold && is_near_altitude(autopilot, altitude_m);
  };
  // Every heartbeat of a short climb may be lost, and the last before it said Hold too.
  const auto has_lifted = [has_climbed](const Autopilot& autopilot) {
    return autopilot.mode() == kTakeoff ||
           (has_climbed(autopilot) && autopilot.landed_state() == ExtendedState::kInAir &&
            autopilot.is_mode_newer());
  };
  std::vector<Step> steps = {
      entering("entering Hold", kHold, set_mode(kHold)),
      passing_checks(kHold),
      arming(kHold),
      {.doing = "lifting off",
       .is_done = has_lifted,
       .timeout_s = 15,
       .mode = kTakeoff,
       .ends_in = kHold,
       .command = CommandLong{.parameters = {NAN, NAN, NAN, NAN, NAN, NAN, amsl_m},
                              .command = CommandLong::kTakeOff},
       .needs_motors = true},
      {.doing = "climbing",
       .is_done = has_climbed,
       .timeout_s = longest_climb_s(altitude_m),
       .mode = kTakeoff,
       .ends_in = kHold,
       .needs_motors = true}};
  for (Step& step : take_over()) steps.push_back(std::move(step));
  return steps;
}

}  // namespace
}  // namespace px4

const Dialect kPx4{.name = "PX4",
                   .autopilot = 12,
                   .modes = px4::kModes,
                   .steered = px4::kOffboard,
                   .landing = px4::kLand,
                   .returning = px4::kReturn,
                   .unarmable = px4::kUnarmable,
                   .misses_setpoints = true,
                   .take_off = px4::take_off,
                   .take_over = px4::take_over};

}  // namespace ergoswarm::mavlink
