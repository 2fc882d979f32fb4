#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/node/timekeeper.h"

namespace ergoswarm {

/// What a live agent's mind moves.
class Body {
 public:
  virtual ~Body() = default;

  [[nodiscard]] virtual State state() const = 0;
  [[nodiscard]] virtual std::optional<double> charge() const = 0;

  /// Has the mind decide a step. The state is still that in which the step began, until move().
  [[nodiscard]] virtual Agent::Output think(std::int64_t step, Agent& agent) = 0;
  virtual void move(const Agent::Output& /*output*/, const Timekeeper::Tick& /*tick*/) {}

  /// Adds what the mind does not know.
  virtual void describe(v1::Telemetry& /*row*/) const {}
};

}  // namespace ergoswarm
