#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/vehicle/simulated_sensor.h"
#include "ergoswarm/agent/vehicle/simulated_vehicle.h"
#include "ergoswarm/coordinator/core/coordinator.h"
#include "ergoswarm/sim/engine/simulated_operator.h"
#include "ergoswarm/sim/world/docks.h"
#include "ergoswarm/sim/world/marked_ground.h"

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

  /// Null while the agent is dead, has stopped or has not joined.
  [[nodiscard]] const Agent* agent(std::uint32_t index) const;

  /// Null while there is none.
  [[nodiscard]] const Coordinator* coordinator() const {
    return coordinator_ ? &*coordinator_ : nullptr;
  }

  /// Those that the mission's events have sent so far.
  [[nodiscard]] const std::vector<v1::Order>& orders() const { return operator_.orders(); }

 private:
  struct Parcel {
    std::uint32_t sender;
    v1::Dispatch dispatch;
  };

  struct Robot {
    Robot(const Simulation& simulation, StreamId id);

    Agent agent;
    SimulatedVehicle vehicle;
    SimulatedSensor sensor;
    Inbox<BulletinPtr> bulletins;
    Inbox<std::shared_ptr<const v1::Beacon>> beacons;
    Inbox<std::shared_ptr<const Parcel>> parcels;
  };

  void apply(const v1::Event& event);
  void hand_over(const v1::Event::Send& send);
  void exchange_receipts(std::uint32_t index);
  void start(std::uint32_t index);
  void start_coordinator();
  void coordinate();
  void act(std::uint32_t index, const Observer& observer);
  void send(std::uint32_t sender, const BulletinPtr& bulletin);
  void send(std::uint32_t sender, const v1::Beacon& beacon);
  void send(std::uint32_t sender, const v1::Dispatch& dispatch);

  /// Offers a message to that inbox of each agent that it can reach.
  template <typename Message>
  void broadcast(std::uint32_t sender, Topology::Traffic traffic, Inbox<Message> Robot::*inbox,
                 const Message& message);

  const Scenario& scenario_;
  const v1::Mission& mission_;
  Topology topology_;
  std::optional<MarkedGround> ground_;
  Docks docks_;
  SimulatedOperator operator_;
  std::optional<Coordinator> coordinator_;
  std::shared_ptr<TaskShelf> shelf_;
  std::mt19937_64 incarnations_;
  std::vector<std::unique_ptr<Robot>> robots_;
  /// Where each agent was last seen and with what charge, which is how it starts again.
  std::vector<State> states_;
  std::vector<std::optional<double>> charges_;
  std::int64_t step_ = 0;
  int next_event_ = 0;
};

}  // namespace ergoswarm
