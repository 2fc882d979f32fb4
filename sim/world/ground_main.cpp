#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/sim/world/ground.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"
#include "ergoswarm/transport/zmq/network.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// The ground has no clock. It dates a visit by the visitor's mission time, so that one which waited
// in a queue does not count as fresh. It answers even with no news, so that silence means a fault.
std::optional<v1::Envelope> answer(const Scenario& scenario, Ground& ground, v1::Visit visit) {
  if (!is_position(visit.position(), scenario.mission())) return std::nullopt;
  const BulletinPtr bulletin =
      read_bulletin(record_rules(scenario), std::move(*visit.mutable_bulletin()));
  if (!bulletin) return std::nullopt;

  const double now = std::clamp(bulletin->message.clock_s(), 0.0, scenario.mission().duration_s());
  v1::Envelope envelope;
  v1::Bulletin& news = *envelope.mutable_marks();
  if (const BulletinPtr marks = ground.visit(now, to_point(visit.position()), bulletin)) {
    news = marks->message;
  }
  news.set_sender(scenario.team_size());
  news.set_clock_s(now);
  return envelope;
}

void run_ground(const v1::Bundle& bundle, const ProgramOptions& options) try {
  EventLoop loop;
  loop.on_stop_signal([&] { loop.stop(); });
  const Scenario scenario(bundle.mission());
  require_field(scenario.scheme().medium == Scheme::Medium::kGround, "mission.comms.scheme",
                "stigmergic");
  require_field(bundle.mission().comms().range_m() > 0, "mission.comms.range_m",
                "a positive number");
  require_endpoint(main_endpoint(bundle.ground()), "ground");

  Ground ground(scenario);
  Network network(loop, network_options(bundle, standard_error_log(std::string(kGroundProgram))));
  Server server(network, main_endpoint(bundle.ground()),
                [&](const Caller& caller, v1::Envelope sent) {
                  const std::uint32_t visitor = sent.visit().bulletin().sender();
                  if (!sent.visit().has_bulletin() || visitor >= scenario.team_size() ||
                      !network.is_agent(caller, scenario.member(visitor).name())) {
                    return false;
                  }
                  std::optional<v1::Envelope> marks =
                      answer(scenario, ground, std::move(*sent.mutable_visit()));
                  if (marks) server.send(caller, network.seal(std::move(*marks)));
                  return marks.has_value();
                });
  if (options.gated) announce_ready();
  loop.run();
  if (network.rejected() > 0) {
    fmt::print(stderr, "{}: bad messages dropped: {}\n", kGroundProgram, network.rejected());
  }
} catch (const BadInput& error) {
  throw BadBundle(error.what());
} catch (const std::invalid_argument& error) {
  throw BadBundle(error.what());
}

}  // namespace
}  // namespace ergoswarm

int main(int argc, char** argv) {
  return ergoswarm::run_program(
      {.name = ergoswarm::kGroundProgram,
       .version = ERGOSWARM_VERSION,
       .purpose = "Stands in for the ground on which a stigmergic swarm leaves its records.",
       .run = ergoswarm::run_ground},
      argc, argv);
}
