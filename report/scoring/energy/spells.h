#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// Whether an order, or its real vehicle, keeps the agent from covering.
[[nodiscard]] inline bool is_resting(v1::Mode mode) {
  return mode == v1::MODE_PAUSE || mode == v1::MODE_RETURN || mode == v1::MODE_HOME ||
         mode == v1::MODE_STOP || mode >= v1::MODE_GROUND;
}

/// Steps in which nothing changed about what one agent was doing.
struct Spell {
  struct Doing {
    v1::Mode mode = v1::MODE_COVER;
    /// The station whose slot it takes.
    std::optional<std::uint32_t> slot_at;
    bool is_advised = false;
    /// By a command, though its battery may have it in another mode.
    bool is_off_duty = false;

    bool operator==(const Doing&) const = default;
  };

  Doing doing;
  /// Both are included.
  std::int64_t first = 0;
  std::int64_t last = 0;
  /// It begins with the first row of a life, which stands for no time.
  bool is_birth = false;

  [[nodiscard]] std::int64_t steps() const { return last - first + (is_birth ? 0 : 1); }
};

/// Joins one agent's rows into spells, so that memory grows with its changes and not with time.
///
/// Lost rows must not make a breach. Over them, the agent is taken to cover if it does at either
/// end, and to hold a slot only if it does at both and they are close.
class Spells {
 public:
  /// Steps must increase.
  void add(std::int64_t step, const v1::Telemetry& row);

  /// In order of time. A dead agent has none.
  [[nodiscard]] const std::vector<Spell>& all() const { return spells_; }

  /// Those in silences that were too long for a leg.
  [[nodiscard]] std::int64_t unheard_steps() const { return unheard_steps_; }

 private:
  void bridge_to(std::int64_t step, const Spell::Doing& next);
  void extend_to(std::int64_t step, const Spell::Doing& doing);

  std::vector<Spell> spells_;
  std::optional<std::uint32_t> incarnation_;
  std::int64_t unheard_steps_ = 0;
};

}  // namespace ergoswarm
