#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "ergoswarm/agent/node/body/body.h"
#include "ergoswarm/agent/node/radio/reception.h"
#include "ergoswarm/agent/vehicle/simulated_sensor.h"
#include "ergoswarm/proto/wire.pb.h"

namespace ergoswarm {

/// One incarnation of a mind and its vehicle, over steps that follow each other without a gap.
class Incarnation {
 public:
  struct Outset {
    std::int64_t step;
    State state;
    /// Absent: as at the mission's start.
    std::optional<double> charge;
    v1::Memory memory;
  };

  /// Keeps a reference to the scenario. With no body, it has a simulated one.
  Incarnation(const Scenario& scenario, const v1::Bundle& bundle, const Outset& outset,
              std::shared_ptr<Body> body, Reception::VerdictListener listener);

  /// Until its first step is near, the agent does not exist and hears nothing.
  void hear(Transmission transmission, std::int64_t clock_step);

  /// Decides a step. The vehicle is still where the step began, until move().
  [[nodiscard]] Agent::Output think(std::int64_t step, const std::optional<v1::DockPermit>& permit,
                                    std::span<const v1::Detection> detections);
  void move(const Agent::Output& output, const Timekeeper::Tick& tick) {
    body_->move(output, tick);
  }

  /// With a status if the step is a status step, or `with_status` asks for one.
  [[nodiscard]] v1::Telemetry telemetry(std::int64_t step, bool with_status) const;

  /// What the ledger says of each member at that time.
  void add_links(double now, v1::Report& report) const;

  [[nodiscard]] std::int64_t first_step() const { return first_step_; }
  [[nodiscard]] State state() const { return body_->state(); }
  [[nodiscard]] std::optional<double> charge() const { return body_->charge(); }
  [[nodiscard]] Agent& agent() { return agent_; }

 private:
  std::int64_t first_step_;
  StreamId self_;
  Agent agent_;
  std::shared_ptr<Body> body_;
  /// Absent if it has a real detector.
  std::optional<SimulatedSensor> sensor_;
  Reception reception_;
};

}  // namespace ergoswarm
