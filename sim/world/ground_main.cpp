#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/sim/world/live/dockmaster.h"
#include "ergoswarm/sim/world/marked_ground.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"
#include "ergoswarm/transport/zmq/network.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// The ground has no clock. It dates a visit by the visitor's mission time, so that one which waited
// in a queue does not count as fresh. It answers even with no news, so that silence means a fault.
std::optional<v1::Envelope> answer(const Scenario& scenario, MarkedGround& ground,
                                   v1::Visit visit) {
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

// Holds the records that agents leave, under the stigmergic scheme.
class MarkKeeper {
 public:
  MarkKeeper(EventLoop& loop, const Scenario& scenario, const v1::Bundle& bundle, Log log)
      : scenario_(scenario),
        ground_(scenario),
        network_(loop, network_options(bundle, std::move(log))),
        server_(network_, main_endpoint(bundle.ground()),
                std::bind_front(&MarkKeeper::serve, this)) {}

  [[nodiscard]] std::uint64_t rejected() const { return network_.rejected(); }

 private:
  bool serve(const Caller& caller, v1::Envelope sent) {
    const std::uint32_t visitor = sent.visit().bulletin().sender();
    if (!sent.visit().has_bulletin() || visitor >= scenario_.team_size() ||
        !network_.is_agent(caller, scenario_.member(visitor).name())) {
      return false;
    }
    std::optional<v1::Envelope> marks =
        answer(scenario_, ground_, std::move(*sent.mutable_visit()));
    if (marks) server_.send(caller, network_.seal(std::move(*marks)));
    return marks.has_value();
  }

  const Scenario& scenario_;
  MarkedGround ground_;
  Network network_;
  Server server_;
};

void run_ground(const v1::Bundle& bundle, const ProgramOptions& options) try {
  EventLoop loop;
  loop.on_stop_signal([&] { loop.stop(); });
  const Scenario scenario(bundle.mission());
  const Log log = standard_error_log(std::string(kGroundProgram));

  std::optional<MarkKeeper> marks;
  if (scenario.scheme().medium == Scheme::Medium::kGround) {
    require_field(bundle.mission().comms().range_m() > 0, "mission.comms.range_m",
                  "a positive number");
    require_endpoint(main_endpoint(bundle.ground()), "ground");
    marks.emplace(loop, scenario, bundle, log);
  }
  std::optional<Dockmaster> dockmaster;
  if (!scenario.stations().empty()) {
    require_field(is_bundle_of(bundle, kGroundName), "credentials",
                  "the ground's, as in the ground.bundle that `run` and `deploy` write");
    dockmaster.emplace(loop, scenario, bundle, log);
  }
  require_field(marks || dockmaster, "mission", "one with stations, or the stigmergic scheme");

  if (options.gated) announce_ready();
  loop.run();
  if (marks && marks->rejected() > 0)
    log(fmt::format("bad messages dropped: {}", marks->rejected()));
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
       .purpose =
           "Stands in for a swarm's stations, and for the ground on which it leaves records.",
       .run = ergoswarm::run_ground},
      argc, argv);
}
