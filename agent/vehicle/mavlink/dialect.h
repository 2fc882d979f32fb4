#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/agent/vehicle/mavlink/procedure.h"

namespace ergoswarm::mavlink {

/// How one make of autopilot is commanded. Another make is a file like px4.cpp, and a line in
/// dialect.cpp.
struct Dialect {
  struct Mode {
    std::uint32_t number;
    std::string_view name;
  };

  std::string_view name;
  /// As in its heartbeat.
  std::uint8_t autopilot;
  std::span<const Mode> modes;
  /// The mode in which it follows setpoints.
  std::uint32_t steered;
  std::uint32_t landing;
  std::uint32_t returning;
  /// In these it says that it cannot arm, however well it is.
  std::span<const std::uint32_t> unarmable;
  /// Whether it enters a failsafe when setpoints stop, and leaves that again when they resume.
  /// Otherwise it follows the last one for a while.
  bool misses_setpoints;
  /// Both end in the steered mode.
  std::vector<Step> (*take_off)(const Autopilot& autopilot, double altitude_m);
  std::vector<Step> (*take_over)();
};

extern const Dialect kArduCopter;
extern const Dialect kPx4;

/// Null for a make that is not known.
[[nodiscard]] const Dialect* dialect_of(std::uint8_t autopilot);

/// The autopilot must have been heard.
[[nodiscard]] std::vector<Step> steps_of(Craft::Manoeuvre manoeuvre, const Autopilot& autopilot,
                                         double altitude_m);
[[nodiscard]] std::string describe_mode_change(const Autopilot& autopilot);
[[nodiscard]] std::string describe_failsafe(double now, const Autopilot& autopilot);

// Steps that all makes share.
[[nodiscard]] Step entering(std::string_view doing, std::uint32_t mode, const CommandLong& command);
[[nodiscard]] Step passing_checks(std::uint32_t mode);
[[nodiscard]] Step arming(std::uint32_t mode);
[[nodiscard]] double longest_climb_s(double altitude_m);

/// Whether a climb that has ended there has ended well.
[[nodiscard]] bool is_near_altitude(const Autopilot& autopilot, double altitude_m);

}  // namespace ergoswarm::mavlink
