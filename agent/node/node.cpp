#include "ergoswarm/agent/node/node.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <utility>

#include "ergoswarm/agent/node/radio.h"
#include "ergoswarm/agent/vehicle/simulated_vehicle.h"
#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/pace.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// Shorter delays are the scheduler's doing, and must not change what an experiment measures.
constexpr auto kLongStall = 1s;

constexpr auto kTelemetryLinger = 5s;

std::uint32_t new_incarnation() {
  std::random_device entropy;
  return std::uniform_int_distribution<std::uint32_t>(StreamId::kArchive + 1)(entropy);
}

void check_agent_fields(const v1::Bundle& bundle) {
  const v1::Mission& mission = bundle.mission();
  require_field(bundle.agent() < static_cast<std::uint32_t>(mission.agents_size()), "agent",
                "the index of one of the mission's agents");
  require_field(bundle.first_step() >= 0 && bundle.first_step() <= last_step(mission), "first_step",
                "a step of the mission");
  require_field(is_position(bundle.position(), mission), "position",
                "a finite number for each axis of the area");
  require_field(std::isfinite(bundle.heading_rad()), "heading_rad", "a finite number");
  require_endpoint(bundle.telemetry_endpoint(), "telemetry_endpoint");
}

State first_state(const Scenario& scenario, const v1::Bundle& bundle) {
  State state = scenario.start(bundle.agent());
  state.position = to_point(bundle.position());
  if (bundle.has_heading_rad()) state.heading = bundle.heading_rad();
  return state;
}

// Drives an agent and its vehicle from the steady clock, as Simulation does from a virtual one.
class Node {
 public:
  Node(EventLoop& loop, const v1::Bundle& bundle, bool gated)
      : loop_(loop),
        bundle_(bundle),
        mission_(bundle.mission()),
        scenario_(mission_),
        self_{bundle.agent(), new_incarnation()},
        agent_(scenario_, self_, bundle.first_step()),
        vehicle_(scenario_, self_.agent, bundle.first_step(), first_state(scenario_, bundle)),
        reception_(mission_, self_),
        network_(loop, bundle.swarm_id()),
        radios_(open_radios(network_, scenario_, bundle,
                            [this](Transmission heard) { receive(std::move(heard)); })),
        telemetry_(network_, {.endpoint = bundle.telemetry_endpoint(),
                              .queue = kTelemetryQueue,
                              .linger = kTelemetryLinger,
                              .on_subscriber =
                                  [this] {
                                    if (gate_ && !pace_) announce_ready();
                                  }}),
        timer_(loop),
        step_(bundle.first_step()) {
    if (gated) {
      gate_.emplace(loop, [this](SteadyClock::time_point start) { begin(start); });
    } else {
      begin(SteadyClock::now() - clock_span(time_of(mission_, step_) / bundle.speedup()));
    }
  }

 private:
  void begin(SteadyClock::time_point start) {
    for (const auto& radio : radios_) radio->connect();
    last_woken_ = SteadyClock::now();
    await_step(pace_.emplace(mission_, bundle_.speedup(), start));
  }

  // Even a step that is late goes through the loop, which reads the sockets first.
  void await_step(const Pace& pace) {
    timer_.at(pace.due(step_, self_.agent), [this, &pace] {
      note_lateness(pace);
      act();
      if (++step_ > last_step(mission_)) return loop_.stop();
      await_step(pace);
    });
  }

  void note_lateness(const Pace& pace) {
    const SteadyClock::time_point now = SteadyClock::now();
    if (now > pace.due(step_ + 1, self_.agent)) ++missed_ticks_;
    const SteadyClock::duration stall = now - std::max(pace.due(step_, self_.agent), last_woken_);
    if (stall > kLongStall) {
      stalled_until_ = std::max(stalled_until_, static_cast<double>(step_)) + pace.steps_in(stall);
    }
    last_woken_ = now;
  }

  void act() {
    const State state = vehicle_.state();
    reception_.deliver(step_, state.position, agent_);
    const Agent::Output output = agent_.tick(step_, vehicle_.sensed());
    for (const auto& radio : radios_) radio->send(output, state.position);
    publish_telemetry();

    // A real vehicle would have had no command while this process was frozen, and have given way.
    if (static_cast<double>(step_ + 1) > stalled_until_) {
      vehicle_.command(output.command, mission_.time_step_s(), output.refuge);
    }
    vehicle_.advance(mission_.time_step_s());
  }

  void publish_telemetry() {
    v1::Envelope envelope;
    v1::Telemetry& row = *envelope.mutable_telemetry();
    row = agent_.telemetry(step_, vehicle_.state());
    if (row.has_status()) {
      row.mutable_status()->set_messages_lost(reception_.lost());
      row.mutable_status()->set_messages_rejected(network_.rejected());
      row.mutable_status()->set_missed_ticks(missed_ticks_);
    }
    telemetry_.send(std::move(envelope));
  }

  // Until its first step is near, the agent does not exist and hears nothing.
  void receive(Transmission transmission) {
    if (!pace_) return;
    const double clock_step =
        std::min(std::ceil(pace_->step_due_at(SteadyClock::now(), self_.agent)),
                 static_cast<double>(last_step(mission_) + 1));
    if (clock_step < static_cast<double>(bundle_.first_step())) return;
    reception_.add(std::move(transmission), static_cast<std::int64_t>(clock_step));
  }

  EventLoop& loop_;
  const v1::Bundle& bundle_;
  const v1::Mission& mission_;
  Scenario scenario_;
  StreamId self_;
  Agent agent_;
  SimulatedVehicle vehicle_;
  Reception reception_;
  Network network_;
  std::vector<std::unique_ptr<Radio>> radios_;
  Publisher telemetry_;
  Timer timer_;
  std::optional<Gate> gate_;
  std::optional<Pace> pace_;
  std::int64_t step_;
  std::uint64_t missed_ticks_ = 0;
  SteadyClock::time_point last_woken_;
  /// In steps. Those that end before it went by while the process was frozen.
  double stalled_until_ = 0;
};

}  // namespace

void run_agent(const v1::Bundle& bundle, bool gated) {
  check_agent_fields(bundle);
  EventLoop loop;
  loop.on_stop_signal([&] { loop.stop(); });
  try {
    Node node(loop, bundle, gated);
    loop.run();
  } catch (const BadInput& error) {
    throw BadBundle(error.what());
  } catch (const std::invalid_argument& error) {
    throw BadBundle(error.what());
  }
}

}  // namespace ergoswarm
