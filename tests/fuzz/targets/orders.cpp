// Instructions and advice, which are truly signed here so that their contents reach the agent.
#include "ergoswarm/mission/load/instructions.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/mission/model/target/spectrum.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/tests/fuzz/fields.h"
#include "ergoswarm/tests/fuzz/robot.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

bool feed_orders(std::string_view input) {
  const Scenario& scenario = pick_swarm(input);
  Robot robot(scenario, 0);
  bool is_taken = true;
  for (std::uint64_t version = 0; const Field& field : split_fields(input)) {
    v1::Instruction said;
    if (!said.ParseFromString(field.bytes)) return false;
    require(is_printable(describe(scenario.mission(), said)), "an order can be logged");

    v1::Dispatch dispatch;
    *(said.has_advice() ? dispatch.mutable_advice() : &dispatch)->add_orders() =
        (said.has_advice() ? adviser() : Signer())(++version, said);
    if (robot.agent().hear(robot.step(), 1, dispatch) > OrderBook::Verdict::kHeld) {
      is_taken = false;
      continue;
    }
    robot.advance();
    robot.advance();
    require(robot.agent().task().target.allFinite(), "the target is finite");
  }
  return is_taken;
}

v1::Instruction painted_target(const Scenario& scenario) {
  v1::Instruction instruction;
  v1::TargetLayer& layer = *instruction.mutable_target()->add_layers();
  layer.set_weight(1);
  *layer.mutable_spectrum() = make_spectrum(scenario.basis(), scenario.target());
  return instruction;
}

v1::Instruction some_advice(const Scenario& scenario) {
  v1::Instruction instruction;
  v1::Advice& advice = *instruction.mutable_advice();
  advice.set_expires_s(30);
  advice.add_called_back(1);
  v1::Band& band = *advice.add_bands();
  band.add_agents(0);
  band.set_levels(std::string(scenario.basis().size(), 'x'));
  if (scenario.stations().empty()) return instruction;
  v1::Advice::Appointment& appointment = *advice.add_appointments();
  appointment.set_arrive_s(3);
  appointment.set_leave_from_s(0.5);
  return instruction;
}

std::vector<std::string> order_seeds() {
  std::vector<std::string> seeds;
  for (const std::string first_byte : {"A", "B", "C", "D"}) {
    std::string_view choice = first_byte;
    const Scenario& scenario = pick_swarm(choice);
    const v1::Mission& mission = scenario.mission();
    const auto add = [&](const v1::Instruction& first, const v1::Instruction& second) {
      seeds.push_back(first_byte + join_fields({{1, first.SerializeAsString()},
                                                {1, second.SerializeAsString()}}));
    };
    const int axes = mission.area().upper_size();
    const std::string layers =
        axes == 2 ? "[{gaussian: {mean: [20, 30], sigma: 8}}, {samples: [[5, 6], [40, 9]]}, "
                    "{grid: [[1, 2], [0, 3]]}]"
                  : "[{gaussian: {mean: [20, 30, 9], sigma: 8}}, {samples: [[5, 6, 7]]}]";
    const std::vector<Ring> zones = {{{40, 10}, {50, 10}, {45, 20}}};
    const std::vector<Point> positions(scenario.team_size(), Point(10, 10, 5));
    add(load_target_instruction(mission, layers), some_advice(scenario));
    add(sent_from(keep_outs_with(mission, zones), positions, axes),
        conduct(v1::Instruction::CONDUCT_RECALL, 0));
    add(painted_target(scenario), verb_named("land")->to({}).front());
  }
  return seeds;
}

}  // namespace

Target orders_target() {
  return {"orders", Target::Syntax::kFields, feed_orders, order_seeds, "BC"};
}

}  // namespace ergoswarm::fuzz
