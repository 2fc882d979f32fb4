#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "ergoswarm/agent/vehicle/mavlink/messages.h"
#include "ergoswarm/agent/vehicle/real/source_clock.h"

namespace ergoswarm::mavlink {

struct Dialect;

/// What one autopilot has said of itself. All other systems and components are ignored.
class Autopilot {
 public:
  /// With system 0, it is the first whose heartbeat is heard.
  explicit Autopilot(std::uint8_t system) : sender_{system, Sender::kAutopilot} {}

  /// Returns whether the frame was its own.
  bool hear(double now, const Frame& frame);

  /// Null until its first heartbeat.
  [[nodiscard]] const Dialect* dialect() const { return dialect_; }
  [[nodiscard]] Sender sender() const { return sender_; }

  /// Another vehicle whose positions come over this link, if no system was asked for.
  [[nodiscard]] std::optional<std::uint8_t> rival() const { return rival_; }

  /// Whether its mode is known to be current.
  [[nodiscard]] bool is_in_contact(double now) const;
  [[nodiscard]] double silence_s(double now) const { return now - heard_at_s_; }

  /// Of the last message of that kind. Infinite if there has been none.
  [[nodiscard]] double age_s(double now, const Layout& layout) const;
  [[nodiscard]] int reboots() const { return reboots_; }

  [[nodiscard]] std::uint32_t mode() const { return heartbeat_.custom_mode; }
  [[nodiscard]] std::uint8_t airframe() const { return heartbeat_.type; }
  [[nodiscard]] bool is_armed() const { return (heartbeat_.base_mode & Heartbeat::kArmed) != 0; }
  [[nodiscard]] bool is_in_failsafe() const {
    return heartbeat_.system_status >= Heartbeat::kCritical;
  }
  [[nodiscard]] bool is_ready_to_arm() const { return is_ready_to_arm_; }
  [[nodiscard]] std::uint8_t landed_state() const { return landed_state_; }
  /// Whether a heartbeat has come since that last changed.
  [[nodiscard]] bool is_mode_newer() const { return is_mode_newer_; }

  /// These are absent until it has had a fix.
  [[nodiscard]] const std::optional<GlobalPosition>& position() const { return position_; }
  [[nodiscard]] const std::optional<HomePosition>& home() const { return home_; }
  [[nodiscard]] double position_time_s() const { return position_time_s_; }
  [[nodiscard]] double height_m() const { return position_ ? position_->above_home_mm * 1e-3 : 0; }

  /// The emptiest of those whose charge it knows, from 0 to 1.
  [[nodiscard]] std::optional<double> battery(double now) const;

  /// Its last warning as the end of a sentence, such as ` ("PreArm: Need 3D Fix")`. Empty if there
  /// has been none since that time.
  [[nodiscard]] std::string warning_since(double time_s) const;

 private:
  struct Charge {
    std::int8_t percent;
    double time_s;
  };

  void note(double now, const Heartbeat& heartbeat);
  void note(double now, const SysStatus& status);
  void note(double now, const GlobalPosition& position);
  void note(double now, const BatteryStatus& battery);
  void note(double now, const HomePosition& home);
  void note(double now, const ExtendedState& state);
  void note(double now, const StatusText& text);
  void note(double /*now*/, const auto& /*other*/) {}

  Sender sender_;
  bool is_chosen_ = sender_.system != 0;
  const Dialect* dialect_ = nullptr;
  std::optional<std::uint8_t> rival_;
  double heard_at_s_ = -HUGE_VAL;
  double backlog_until_s_ = -HUGE_VAL;
  /// By message id.
  std::map<std::uint32_t, double> heard_each_at_s_;
  SourceClock clock_;
  int reboots_ = 0;
  Heartbeat heartbeat_;
  bool is_ready_to_arm_ = false;
  std::uint8_t landed_state_ = ExtendedState::kUnknown;
  bool is_mode_newer_ = false;
  std::optional<GlobalPosition> position_;
  double position_time_s_ = 0;
  std::optional<HomePosition> home_;
  /// By battery id. The system's status has -1.
  std::map<int, Charge> charges_;
  std::string warning_;
  double warned_at_s_ = -HUGE_VAL;
};

}  // namespace ergoswarm::mavlink
