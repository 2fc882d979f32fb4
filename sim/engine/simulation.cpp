#include "ergoswarm/sim/engine/simulation.h"

#include <algorithm>

#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

// Each inbox draws its losses from a seed of its own.
Simulation::Robot::Robot(const Simulation& simulation, StreamId id)
    : agent(simulation.scenario_, id, simulation.step_, simulation.operator_.authority(),
            simulation.shelf_),
      vehicle(simulation.scenario_, id.agent, simulation.step_, simulation.states_[id.agent],
              simulation.charges_[id.agent]),
      sensor(simulation.scenario_, id.agent, simulation.step_),
      bulletins(simulation.mission_, id.agent, id.incarnation),
      beacons(simulation.mission_, id.agent, ~id.incarnation),
      parcels(simulation.mission_, id.agent, id.incarnation + 1) {}

Simulation::Simulation(const Scenario& scenario)
    : scenario_(scenario),
      mission_(scenario.mission()),
      topology_(mission_, scenario.scheme().limits_orders()),
      docks_(scenario),
      operator_(mission_),
      shelf_(std::make_shared<TaskShelf>(scenario)),
      incarnations_(mission_.seed()),
      robots_(scenario.team_size()),
      charges_(scenario.team_size()) {
  if (is_coordinated(mission_, -1)) start_coordinator();
  if (scenario.scheme().medium == Scheme::Medium::kGround) ground_.emplace(scenario);
  for (std::uint32_t index = 0; index < scenario.team_size(); ++index) {
    states_.push_back(scenario.start(index));
    if (!joins_late(mission_, index)) start(index);
  }
}

bool Simulation::finished() const { return step_ > last_step(mission_); }

const Agent* Simulation::agent(std::uint32_t index) const {
  return robots_.at(index) ? &robots_[index]->agent : nullptr;
}

std::vector<const v1::Event*> Simulation::advance(const Observer& observer) {
  std::vector<const v1::Event*> events;
  for (; next_event_ < mission_.events_size(); ++next_event_) {
    const v1::Event& event = mission_.events(next_event_);
    if (step_at(mission_, event.at_s()) > step_) break;
    apply(event);
    events.push_back(&event);
  }
  for (std::uint32_t index = 0; index < robots_.size(); ++index) {
    if (!robots_[index]) continue;
    states_[index] = robots_[index]->vehicle.state();
    charges_[index] = robots_[index]->vehicle.charge();
  }
  for (std::uint32_t index = 0; index < robots_.size(); ++index) {
    if (robots_[index]) act(index, observer);
  }
  if (coordinator_) coordinate();
  ++step_;
  return events;
}

// Partitions need nothing here: the topology reads them from the mission.
void Simulation::apply(const v1::Event& event) {
  if (event.has_kill()) robots_.at(event.kill()).reset();
  if (event.has_restart()) start(event.restart());
  if (event.has_join()) start(event.join());
  if (event.has_send()) hand_over(event.send());
  if (event.has_coordinator()) coordinator_.reset();
  if (event.has_coordinator() && event.coordinator() != v1::Event::FATE_KILL) start_coordinator();
}

void Simulation::hand_over(const v1::Event::Send& send) {
  const v1::SignedOrder order = operator_.issue(send.instruction(), states_);
  for (std::uint32_t index = 0; index < robots_.size(); ++index) {
    const bool is_reached = send.via().empty() || std::ranges::count(send.via(), index) > 0;
    if (robots_[index] && is_reached) robots_[index]->agent.take(step_, order);
  }
}

// As a launcher does, so that agents that have stopped far apart learn that all have.
void Simulation::exchange_receipts(std::uint32_t index) {
  Agent& agent = robots_[index]->agent;
  operator_.hear(agent.orders());
  if (operator_.book().conduct_of(index) != v1::Instruction::CONDUCT_STOP) return;
  for (const OrderBook::Entry& entry : operator_.book().entries())
    agent.take(OrderBook::receipt(entry));
}

void Simulation::start(std::uint32_t index) {
  const StreamId id{index, static_cast<std::uint32_t>(1 + incarnations_() % UINT32_MAX)};
  states_[index].velocity.setZero();
  robots_.at(index) = std::make_unique<Robot>(*this, id);
}

void Simulation::start_coordinator() {
  coordinator_.emplace(scenario_, Coordinator::Identity{operator_.authority().swarm_id,
                                                        operator_.advice_signing_key()});
}

// The coordinator is in no place and on no side, so only loss, delay and jamming stand in its way.
void Simulation::coordinate() {
  const std::optional<Coordinator::Handover> handover = coordinator_->tick();
  if (!handover) return;
  const auto parcel =
      std::make_shared<const Parcel>(Parcel{scenario_.team_size(), handover->dispatch});
  for (const std::uint32_t index : handover->agents) {
    if (!robots_[index] || topology_.jammed(link_position(states_[index].position))) continue;
    robots_[index]->parcels.offer(time_of(mission_, step_), parcel->sender, parcel);
  }
}

void Simulation::act(std::uint32_t index, const Observer& observer) {
  auto& [agent, vehicle, sensor, bulletins, beacons, parcels] = *robots_[index];
  while (const auto bulletin = bulletins.take(time_of(mission_, step_)))
    agent.hear(step_, **bulletin);
  while (const auto beacon = beacons.take(time_of(mission_, step_))) agent.hear(step_, **beacon);
  while (const auto parcel = parcels.take(time_of(mission_, step_))) {
    agent.hear(step_, (*parcel)->sender, (*parcel)->dispatch);
  }
  exchange_receipts(index);
  for (const v1::Detection& detection :
       sensor.look(step_, vehicle.state().position, agent.mode() == v1::MODE_COVER))
    agent.sense(step_, vehicle.sensed().position, detection, /*is_simulated=*/true);
  const Agent::Output output = agent.tick(step_, vehicle.sensed(), vehicle.charge());
  if (output.beacon) send(index, *output.beacon);
  if (output.bulletin) send(index, output.bulletin);
  if (output.dispatch) send(index, *output.dispatch);
  if (output.dock_request) {
    if (const auto permit = docks_.answer(*output.dock_request)) agent.hear(step_, *permit);
  }

  v1::Telemetry telemetry = agent.telemetry(step_, vehicle.state());
  if (telemetry.has_status()) telemetry.mutable_status()->set_messages_lost(bulletins.lost());
  observer(telemetry);
  if (coordinator_) coordinator_->hear(telemetry);

  vehicle.perch(output.perch);
  vehicle.command(output.command, mission_.time_step_s(), output.refuge);
  vehicle.advance(mission_.time_step_s());
  if (output.has_stopped) robots_[index].reset();
}

template <typename Message>
void Simulation::broadcast(std::uint32_t sender, Topology::Traffic traffic,
                           Inbox<Message> Robot::*inbox, const Message& message) {
  const double now = time_of(mission_, step_);
  const Topology::End from{sender, link_position(states_[sender].position)};
  for (std::uint32_t receiver = 0; receiver < robots_.size(); ++receiver) {
    if (receiver != sender && robots_[receiver] &&
        topology_.carries(traffic, from, {receiver, link_position(states_[receiver].position)},
                          now)) {
      (*robots_[receiver].*inbox).offer(now, sender, message);
    }
  }
}

void Simulation::send(std::uint32_t sender, const BulletinPtr& bulletin) {
  const double now = time_of(mission_, step_);
  if (ground_) {
    if (const BulletinPtr marks = ground_->visit(now, states_[sender].position, bulletin)) {
      robots_[sender]->bulletins.offer(now, marks->message.sender(), marks);
    }
    return;
  }
  broadcast(sender, Topology::Traffic::kBulletin, &Robot::bulletins, bulletin);
}

void Simulation::send(std::uint32_t sender, const v1::Beacon& beacon) {
  broadcast(sender, Topology::Traffic::kBeacon, &Robot::beacons,
            std::make_shared<const v1::Beacon>(beacon));
}

void Simulation::send(std::uint32_t sender, const v1::Dispatch& dispatch) {
  broadcast(sender, Topology::Traffic::kDispatch, &Robot::parcels,
            std::make_shared<const Parcel>(Parcel{sender, dispatch}));
}

}  // namespace ergoswarm
