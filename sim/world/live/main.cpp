#include <optional>

#include <fmt/core.h>

#include "ergoswarm/sim/world/live/dockmaster.h"
#include "ergoswarm/sim/world/live/mark_keeper.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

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
