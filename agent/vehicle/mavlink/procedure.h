#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/agent/vehicle/mavlink/autopilot.h"
#include "ergoswarm/agent/vehicle/real/craft.h"

namespace ergoswarm::mavlink {

/// One step of a manoeuvre. It is done when the autopilot's state shows it, never by an answer.
struct Step {
  enum class Setpoints { kNone, kWhileSteered, kAlways };

  /// As in "arming".
  std::string_view doing;
  std::function<bool(const Autopilot&)> is_done;
  double timeout_s = 10;
  /// Until it has been in this mode it may stay in the one that the step began in. Any other means
  /// that somebody else has the vehicle.
  std::optional<std::uint32_t> mode;
  /// One more that is expected, but only once the step is done.
  std::optional<std::uint32_t> ends_in;
  std::optional<CommandLong> command;
  /// When to ask the vehicle to keep still meanwhile.
  Setpoints setpoints = Setpoints::kNone;
  double least_s = 0;
  bool needs_motors = false;
};

/// Takes an autopilot through some steps.
class Procedure {
 public:
  Procedure(double now, const Autopilot& autopilot, std::vector<Step> steps);

  void hear(const CommandAck& ack);

  [[nodiscard]] Craft::Progress advance(double now, const Autopilot& autopilot);

  /// These are only for one that is under way.
  [[nodiscard]] const Step& step() const { return steps_.at(index_); }
  [[nodiscard]] std::optional<CommandLong> command_due(double now);

 private:
  /// How the current step has gone.
  struct Attempt {
    double began_s;
    /// Absent once it has been left.
    std::optional<std::uint32_t> first_mode;
    double sent_at_s = 0;
    std::uint8_t tries = 0;
    bool awaits_answer = false;
    std::optional<std::uint8_t> result;
  };

  [[nodiscard]] bool expects(std::uint32_t mode) const;
  [[nodiscard]] bool is_refused() const;
  [[nodiscard]] std::string setback(double now, const Autopilot& autopilot) const;

  std::vector<Step> steps_;
  size_t index_ = 0;
  Attempt attempt_;
  /// A failsafe that the user knew of when commanding is no reason to give up.
  bool was_in_failsafe_;
};

}  // namespace ergoswarm::mavlink
