#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/vehicle/simulated_vehicle.h"
#include "ergoswarm/sim/world/ground.h"

namespace ergoswarm {

/// A whole team in virtual time. The same mission gives the same telemetry, bit for bit.
///
/// Within a step agents act in the order of the mission, and a bulletin with no delay reaches those
/// who act later. Live agents stagger their ticks in the same order.
class Simulation {
 public:
  using Observer = std::function<void(const v1::Telemetry&)>;

  /// Keeps a reference to the scenario.
  explicit Simulation(const Scenario& scenario);

  [[nodiscard]] bool finished() const;

  /// The step that advance() will carry out next.
  [[nodiscard]] std::int64_t step() const { return step_; }

  /// Carries out one step, and returns the mission's events that took effect in it.
  std::vector<const v1::Event*> advance(const Observer& observer);

  /// Null while the agent is dead, or has not joined.
  [[nodiscard]] const Agent* agent(std::uint32_t index) const;

 private:
  struct Robot {
    Robot(const Scenario& scenario, StreamId id, std::int64_t step, const State& start);

    Agent agent;
    SimulatedVehicle vehicle;
    Inbox<BulletinPtr> inbox;
    Inbox<std::shared_ptr<const v1::Beacon>> beacons;
  };

  void apply(const v1::Event& event);
  void start(std::uint32_t index);
  void act(std::uint32_t index, const Observer& observer);
  void send(std::uint32_t sender, const BulletinPtr& bulletin);
  void send(std::uint32_t sender, const v1::Beacon& beacon);

  const Scenario& scenario_;
  const v1::Mission& mission_;
  Topology topology_;
  std::optional<Ground> ground_;
  std::mt19937_64 incarnations_;
  std::vector<std::unique_ptr<Robot>> robots_;
  /// Where each agent was last seen, which is where it starts again.
  std::vector<State> states_;
  std::int64_t step_ = 0;
  int next_event_ = 0;
};

}  // namespace ergoswarm
