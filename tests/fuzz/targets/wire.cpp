// Envelopes, as an agent and the coordinator hear them. A step follows each.
#include "ergoswarm/transport/zmq/wire.h"

#include "ergoswarm/coordinator/core/coordinator.h"
#include "ergoswarm/mission/model/orders/advice.h"
#include "ergoswarm/tests/fuzz/fields.h"
#include "ergoswarm/tests/fuzz/robot.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

bool hand_bulletin(const Scenario& scenario, const v1::Bulletin& message, Robot& robot) {
  const BulletinPtr bulletin = read_bulletin(record_rules(scenario), message);
  if (bulletin) robot.agent().hear(robot.step(), *bulletin);
  return bulletin != nullptr;
}

bool hand_broadcast(const Scenario& scenario, const v1::Broadcast& broadcast, Robot& robot) {
  if (broadcast.has_beacon()) robot.agent().hear(robot.step(), broadcast.beacon());
  if (broadcast.has_dispatch() &&
      robot.agent().hear(robot.step(), broadcast.agent(), broadcast.dispatch()) >
          OrderBook::Verdict::kHeld)
    return false;
  return !broadcast.has_bulletin() || hand_bulletin(scenario, broadcast.bulletin(), robot);
}

bool hand_row(const Scenario& scenario, const v1::Telemetry& row, Coordinator& coordinator) {
  if (!is_sound(row, scenario.mission())) return false;
  coordinator.hear(row);
  require(!coordinator.tick() || can_heed(scenario, coordinator.advice()),
          "agents can heed the coordinator's advice");
  return true;
}

bool feed_wire(std::string_view input) {
  const Scenario& scenario = pick_swarm(input);
  Robot robot(scenario, 0);
  Coordinator coordinator(scenario, {Signer().swarm_id, adviser().key});
  const auto hand = [&](const v1::Envelope& envelope) {
    if (envelope.has_dock_permit()) robot.agent().hear(robot.step(), envelope.dock_permit());
    if (envelope.has_marks()) return hand_bulletin(scenario, envelope.marks(), robot);
    if (envelope.has_telemetry()) return hand_row(scenario, envelope.telemetry(), coordinator);
    return hand_broadcast(scenario, envelope.broadcast(), robot);
  };

  bool is_taken = true;
  for (const Field& frame : split_fields(input)) {
    const std::optional<v1::Envelope> envelope = unseal(frame.bytes, Signer().swarm_id);
    is_taken = envelope && hand(*envelope) && is_taken;
    if (!envelope) continue;
    robot.advance();
    if (scenario.mission().has_coordinator()) hand_row(scenario, robot.row(), coordinator);
  }
  robot.advance();
  return is_taken;
}

// What a teammate says in its first steps, with a find, an order to pass on, and the agent's echo.
std::string teammate_talk(std::string_view choice) {
  const std::string first_byte(choice);
  const Scenario& scenario = pick_swarm(choice);
  Robot robot(scenario, 0);
  Robot teammate(scenario, 1);
  teammate.agent().take(0, Signer()(1, conduct(v1::Instruction::CONDUCT_COVER)));
  teammate.agent().sense(0, Point(20, 20, 0), {}, /*is_simulated=*/true);

  std::vector<Field> frames;
  v1::Envelope envelope;
  const auto send = [&] {
    frames.push_back({1, seal(std::exchange(envelope, {}), Signer().swarm_id)});
  };
  while (teammate.step() < 4) {
    if (const BulletinPtr heard = robot.advance().bulletin)
      teammate.agent().hear(teammate.step(), *heard);
    const Agent::Output output = teammate.advance();
    v1::Broadcast& broadcast = *envelope.mutable_broadcast();
    broadcast.set_agent(1);
    if (output.beacon) *broadcast.mutable_beacon() = *output.beacon;
    if (output.bulletin) *broadcast.mutable_bulletin() = output.bulletin->message;
    if (output.dispatch) *broadcast.mutable_dispatch() = *output.dispatch;
    send();
  }
  *envelope.mutable_telemetry() = teammate.row();
  send();
  if (!scenario.stations().empty()) {
    envelope.mutable_dock_permit()->set_from_s(1);
    envelope.mutable_dock_permit()->set_until_s(20);
    send();
  }
  return first_byte + join_fields(frames);
}

std::vector<std::string> wire_seeds() {
  return {teammate_talk("A"), teammate_talk("B"), teammate_talk("C"), teammate_talk("D")};
}

}  // namespace

Target wire_target() { return {"wire", Target::Syntax::kFields, feed_wire, wire_seeds, "BC"}; }

}  // namespace ergoswarm::fuzz
