#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/vehicle/simulated_vehicle.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm::fuzz {

/// Small missions that between them use every part of an agent. The second and the third
/// are searches, which are slow, and their messages also suit the first.
extern const std::array<std::string_view, 4> kSwarmMissions;

/// One of those, as by pick().
[[nodiscard]] const Scenario& pick_swarm(std::string_view& input);

/// With the coordinator's key, where a plain Signer has the operator's.
[[nodiscard]] Signer adviser();

/// A mind in a simulated body. Whatever it has heard, its own words must be fit for its team.
class Robot {
 public:
  Robot(const Scenario& scenario, std::uint32_t self);

  Agent::Output advance();

  [[nodiscard]] Agent& agent() { return agent_; }
  [[nodiscard]] std::int64_t step() const { return step_; }
  /// Of the last step.
  [[nodiscard]] const v1::Telemetry& row() const { return row_; }

 private:
  const Scenario& scenario_;
  Agent agent_;
  SimulatedVehicle vehicle_;
  std::int64_t step_ = 0;
  v1::Telemetry row_;
};

}  // namespace ergoswarm::fuzz
