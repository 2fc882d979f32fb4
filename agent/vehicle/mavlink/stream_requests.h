#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "ergoswarm/agent/vehicle/mavlink/autopilot.h"

namespace ergoswarm::mavlink {

/// Keeps an autopilot sending what the agent needs. ArduCopter sends none of it unasked, and a
/// reboot makes either forget. One request is out at a time, as the answers cannot be told apart.
class StreamRequests {
 public:
  /// The request to send now, if any. Setpoints are never answered, so among them it keeps asking.
  [[nodiscard]] std::optional<CommandLong> due(double now, const Autopilot& autopilot,
                                               bool is_steering);

  /// Whether answers have stopped coming.
  [[nodiscard]] bool is_unanswered() const { return unanswered_ >= 12; }

  void hear(const CommandAck& ack);

  /// Names those that are missing although they need no fix. Empty if none is.
  [[nodiscard]] std::string awaited(double now, const Autopilot& autopilot) const;

 private:
  struct Stream {
    Layout layout;
    double period_s;
    /// Empty if a flight can do without it for a while.
    std::string_view needed_as;
    double asked_at_s = -HUGE_VAL;
    int tries = 0;
    bool is_granted = false;

    [[nodiscard]] bool is_missing(double now, const Autopilot& autopilot) const;
  };

  std::array<Stream, 5> streams_ = {{{GlobalPosition::kLayout, 0.1},
                                     {SysStatus::kLayout, 0.5, "SYS_STATUS"},
                                     {ExtendedState::kLayout, 0.25, "EXTENDED_SYS_STATE"},
                                     {BatteryStatus::kLayout, 1},
                                     {HomePosition::kLayout, 2}}};
  /// The index of the one that awaits its answer.
  std::optional<size_t> asked_;
  int reboots_ = 0;
  /// Requests since the last answer.
  int unanswered_ = 0;
};

}  // namespace ergoswarm::mavlink
