#include "ergoswarm/agent/vehicle/mavlink/dialect.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace ergoswarm::mavlink {
namespace {

std::string mode_name(const Autopilot& autopilot) {
  const std::span<const Dialect::Mode> modes = autopilot.dialect()->modes;
  const auto mode = std::ranges::find(modes, autopilot.mode(), &Dialect::Mode::number);
  return mode == modes.end() ? std::to_string(autopilot.mode()) : std::string(mode->name);
}

// Setpoints go on until it has changed mode, or a lost command would set off PX4's own return.
Step handing_over(std::string_view doing, std::uint32_t mode, const CommandLong& command,
                  double timeout_s) {
  return {.doing = doing,
          .is_done =
              [mode](const Autopilot& autopilot) {
                return autopilot.mode() == mode || !autopilot.is_armed();
              },
          .timeout_s = timeout_s,
          .mode = mode,
          .command = command,
          .setpoints = Step::Setpoints::kWhileSteered};
}

Step beginning_to_land(const Dialect& dialect, double timeout_s) {
  return handing_over("starting to land", dialect.landing,
                      {.parameters = {0, 0, 0, NAN, NAN, NAN, NAN}, .command = CommandLong::kLand},
                      timeout_s);
}

std::vector<Step> landing(const Autopilot& now) {
  constexpr double kSlowestDescentMps = 0.25;
  const Dialect& dialect = *now.dialect();
  return {beginning_to_land(dialect, 10),
          {.doing = "descending",
           .is_done =
               [](const Autopilot& autopilot) {
                 return autopilot.landed_state() == ExtendedState::kOnGround ||
                        !autopilot.is_armed();
               },
           .timeout_s = 120 + std::abs(now.height_m()) / kSlowestDescentMps,
           .mode = dialect.landing},
          {.doing = "disarming",
           .is_done = [](const Autopilot& autopilot) { return !autopilot.is_armed(); },
           .timeout_s = 20,
           .mode = dialect.landing,
           .command = CommandLong{.command = CommandLong::kArm}}};
}

}  // namespace

const Dialect* dialect_of(std::uint8_t autopilot) {
  for (const Dialect* dialect : {&kArduCopter, &kPx4}) {
    if (dialect->autopilot == autopilot) return dialect;
  }
  return nullptr;
}

std::vector<Step> steps_of(Craft::Manoeuvre manoeuvre, const Autopilot& autopilot,
                           double altitude_m) {
  using enum Craft::Manoeuvre;
  // Two of these fit into kLongestHandover.
  constexpr double kHurriedS = 4;
  const Dialect& dialect = *autopilot.dialect();
  if (manoeuvre == kTakeOff) return dialect.take_off(autopilot, altitude_m);
  if (manoeuvre == kTakeOver) return dialect.take_over();
  if (manoeuvre == kLand) return landing(autopilot);
  if (manoeuvre == kBeginLanding) return {beginning_to_land(dialect, kHurriedS)};
  return {handing_over("starting its own return", dialect.returning,
                       {.command = CommandLong::kReturn}, kHurriedS)};
}

std::string describe_mode_change(const Autopilot& autopilot) {
  return "its mode was changed to " + mode_name(autopilot);
}

std::string describe_failsafe(double now, const Autopilot& autopilot) {
  constexpr double kRecentS = 3;
  return fmt::format("{} is in a failsafe, in mode {}{}", autopilot.dialect()->name,
                     mode_name(autopilot), autopilot.warning_since(now - kRecentS));
}

Step entering(std::string_view doing, std::uint32_t mode, const CommandLong& command) {
  return {.doing = doing,
          .is_done = [mode](const Autopilot& autopilot) { return autopilot.mode() == mode; },
          .mode = mode,
          .command = command};
}

Step passing_checks(std::uint32_t mode) {
  return {.doing = "passing its arming checks",
          .is_done = &Autopilot::is_ready_to_arm,
          .timeout_s = 20,
          .mode = mode};
}

Step arming(std::uint32_t mode) {
  return {.doing = "arming",
          .is_done = &Autopilot::is_armed,
          .timeout_s = 30,
          .mode = mode,
          .command = CommandLong{.parameters = {1}, .command = CommandLong::kArm}};
}

double longest_climb_s(double altitude_m) {
  constexpr double kSlowestClimbMps = 0.5;
  return 20 + altitude_m / kSlowestClimbMps;
}

bool is_near_altitude(const Autopilot& autopilot, double altitude_m) {
  constexpr double kMostShortfallM = 2;
  return autopilot.height_m() >= altitude_m - std::min(kMostShortfallM, altitude_m / 2);
}

}  // namespace ergoswarm::mavlink
