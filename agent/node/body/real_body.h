#pragma once

#include <optional>

#include "ergoswarm/agent/node/body/body.h"
#include "ergoswarm/agent/node/body/pilot_adapter.h"
#include "ergoswarm/agent/node/body/vehicle_link.h"

namespace ergoswarm {

/// A vehicle behind an autopilot or a bridge. It outlasts the mind's incarnations.
class RealBody final : public Body {
 public:
  /// Keeps a reference to the scenario. Throws as a VehicleLink does.
  RealBody(const Scenario& scenario, std::uint32_t agent, bool takes_off_unasked);

  [[nodiscard]] State state() const override { return adapter_.state(report()); }
  [[nodiscard]] std::optional<double> charge() const override { return report().charge; }
  [[nodiscard]] Agent::Output think(std::int64_t step, Agent& agent) override;
  void describe(v1::Telemetry& row) const override { PilotAdapter::describe(report(), row); }

  void hear_operator() { adapter_.hear_operator(); }
  [[nodiscard]] bool needs_agent() const { return report().needs_agent; }

  /// Leaves the vehicle to its autopilot, and returns whether it was flying.
  [[nodiscard]] bool hand_over();

 private:
  [[nodiscard]] Pilot::Report report() const {
    return in_this_step_ ? *in_this_step_ : link_.report();
  }

  VehicleLink link_;
  PilotAdapter adapter_;
  std::optional<Pilot::Report> in_this_step_;
};

}  // namespace ergoswarm
