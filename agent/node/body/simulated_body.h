#pragma once

#include <utility>

#include "ergoswarm/agent/node/body/body.h"
#include "ergoswarm/agent/vehicle/simulated_vehicle.h"

namespace ergoswarm {

class SimulatedBody final : public Body {
 public:
  SimulatedBody(SimulatedVehicle vehicle, double time_step_s)
      : vehicle_(std::move(vehicle)), time_step_s_(time_step_s) {}

  [[nodiscard]] State state() const override { return vehicle_.state(); }
  [[nodiscard]] std::optional<double> charge() const override { return vehicle_.charge(); }

  [[nodiscard]] Agent::Output think(std::int64_t step, Agent& agent) override {
    return agent.tick(step, vehicle_.sensed(), vehicle_.charge());
  }

  // A real vehicle would have had no command while this process was frozen, and have given way.
  void move(const Agent::Output& output, const Timekeeper::Tick& tick) override {
    vehicle_.perch(output.perch);
    if (!tick.was_frozen) vehicle_.command(output.command, time_step_s_, output.refuge);
    vehicle_.advance(time_step_s_);
  }

 private:
  SimulatedVehicle vehicle_;
  double time_step_s_;
};

}  // namespace ergoswarm
