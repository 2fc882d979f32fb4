#include "ergoswarm/coordinator/node/coordinator_node.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/coordinator/core/coordinator.h"
#include "ergoswarm/coordinator/node/advice_gist.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/client/swarm_follower.h"
#include "ergoswarm/transport/client/telemetry_feed.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// At a high speed-up it leaves the processor to the agents.
constexpr std::chrono::milliseconds kLeastBetweenTicks{5};

// Ties the coordinator to the clock and the sockets, as Simulation ties it to their models.
class CoordinatorNode {
 public:
  CoordinatorNode(EventLoop& loop, const v1::Bundle& bundle, const Log& faults, const Log& news)
      : loop_(loop),
        news_(news),
        scenario_(bundle.mission()),
        coordinator_(scenario_, {.swarm_id = bundle.swarm_id(),
                                 .signing_key = bundle.credentials().advice_signing_key(),
                                 .process = new_identity()}),
        follower_(loop, bundle,
                  {.log = faults,
                   .make_round =
                       [this] {
                         feed_.follow();
                         return v1::Inquiry();
                       }}),
        feed_(follower_.link(), bundle, std::bind_front(&CoordinatorNode::hear, this)),
        between_ticks_(std::max<SteadyClock::duration>(
            kLeastBetweenTicks, clock_span(bundle.mission().time_step_s() / bundle.speedup()))),
        timer_(loop) {
    tick();
  }

 private:
  void hear(const v1::Telemetry& row) {
    coordinator_.hear(row);
    follower_.note(row);
    const v1::Mission& mission = scenario_.mission();
    if (step_at(mission, row.time_s()) == last_step(mission)) loop_.stop();
  }

  void tick() {
    if (const std::optional<Coordinator::Handover> handover = coordinator_.tick()) {
      v1::Inquiry inquiry;
      *inquiry.mutable_advice() = handover->dispatch.advice();
      for (const std::uint32_t agent : handover->agents) follower_.link().ask(agent, inquiry);
      if (handover->is_new) log_any_change();
    }
    timer_.after(between_ticks_, [this] { tick(); });
  }

  // Most advice only renews the last, or moves an appointment by a little.
  void log_any_change() {
    const std::string gist = advice_gist(scenario_.mission(), coordinator_.advice());
    if (std::exchange(gist_, gist) == gist || !news_) return;
    news_(fmt::format("t = {:.1f} s: {}", coordinator_.time_s(), gist));
  }

  EventLoop& loop_;
  const Log& news_;
  Scenario scenario_;
  Coordinator coordinator_;
  SwarmFollower follower_;
  TelemetryFeed feed_;
  SteadyClock::duration between_ticks_;
  std::string gist_;
  Timer timer_;
};

}  // namespace

void run_coordinator(const v1::Bundle& bundle, const Log& faults, const Log& news) {
  EventLoop loop;
  loop.on_stop_signal([&] { loop.stop(); });
  CoordinatorNode node(loop, bundle, faults, news);
  loop.run();
}

}  // namespace ergoswarm
