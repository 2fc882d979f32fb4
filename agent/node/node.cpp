#include "ergoswarm/agent/node/node.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/agent/node/agent_bundle.h"
#include "ergoswarm/agent/node/body/detector_link.h"
#include "ergoswarm/agent/node/body/real_body.h"
#include "ergoswarm/agent/node/incarnation.h"
#include "ergoswarm/agent/node/order_desk.h"
#include "ergoswarm/agent/node/radio/air_radio.h"
#include "ergoswarm/agent/node/radio/ground_radio.h"
#include "ergoswarm/mission/model/real/vehicle_news.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kTelemetryLinger = 5s;

// How long an agent with no launcher waits to hear the time from a teammate.
constexpr auto kListeningTime = 2s;

Network::Options agent_network(const v1::Bundle& bundle, const ProgramOptions& options, Log log) {
  Network::Options network = network_options(bundle, std::move(log));
  network.insecure = options.insecure;
  return network;
}

// Ties an incarnation to the clock, the sockets and the disk, as Simulation ties it to their
// models.
class Node {
 public:
  Node(EventLoop& loop, const v1::Bundle& bundle, const ProgramOptions& options)
      : loop_(loop),
        bundle_(bundle),
        mission_(bundle.mission()),
        options_(options),
        scenario_(mission_),
        log_(standard_error_log(scenario_.member(bundle.agent()).name())),
        storage_(bundle, options, process_, log_),
        network_(loop, agent_network(bundle, options, log_)),
        // The launcher on this machine logs each order once for the whole team.
        desk_(mission_, network_, storage_, has_local_launcher() ? Log() : log_),
        real_(real_body()),
        incarnation_(new_incarnation(first_outset(scenario_, bundle, storage_.found()))),
        clock_(loop, bundle, [this](const Timekeeper::Tick& tick) { act(tick); }),
        air_(network_, scenario_, bundle,
             {.process = process_,
              .clock_s = [this] { return clock_.time_s(); },
              .hear_clock = std::bind_front(&Node::follow_clock, this),
              .hear = std::bind_front(&Node::hear, this),
              .answer = std::bind_front(&Node::answer, this)}),
        telemetry_(network_, {.endpoint = telemetry_endpoint(bundle.listen()),
                              .queue = has_local_launcher() ? kTelemetryQueue : kUsualQueue,
                              .linger = has_local_launcher() ? kTelemetryLinger : 1s,
                              .on_recorder =
                                  [this] {
                                    if (has_local_launcher() && !clock_.start()) announce_ready();
                                  }}),
        listening_(loop) {
    // Before the loop admits anybody, so that a key stays revoked through a crash.
    desk_.catch_up(incarnation_->agent().orders());
    if (scenario_.member(bundle.agent()).sensor().has_detector())
      detector_.emplace(loop, mission_, bundle.agent(), log_);
  }

  void run() {
    if (storage_.found().is_over()) return log_("its mission is over");
    if (options_.gated) {
      gate_.emplace(loop_, [this](SteadyClock::time_point start) {
        connect();
        begin(start);
      });
      if (!has_local_launcher()) announce_ready();
    } else {
      connect();
      find_the_time();
    }
    loop_.run();
    if (real_ && real_->hand_over()) publish(clock_.step());
    if (clock_.start()) store_checkpoint();
  }

 private:
  [[nodiscard]] bool has_local_launcher() const { return options_.gated && !options_.records; }

  // After a restart, somebody may be changing its battery.
  [[nodiscard]] std::shared_ptr<RealBody> real_body() const {
    if (!scenario_.member(bundle_.agent()).has_vehicle()) return nullptr;
    const bool is_asked = options_.auto_takeoff || bundle_.auto_takeoff();
    const bool is_restart = storage_.found().has_memory();
    if (is_asked && is_restart)
      log_("resumes a mission, so it waits for `send takeoff` in spite of --auto-takeoff");
    return std::make_shared<RealBody>(scenario_, bundle_.agent(), is_asked && !is_restart);
  }

  [[nodiscard]] bool is_needed_aloft() const { return real_ && real_->needs_agent(); }

  std::unique_ptr<Incarnation> new_incarnation(const Incarnation::Outset& outset) {
    return std::make_unique<Incarnation>(scenario_, bundle_, outset, real_,
                                         std::bind_front(&OrderDesk::judge_heard, &desk_));
  }

  void connect() {
    air_.connect(storage_.found().peers());
    if (scenario_.scheme().medium == Scheme::Medium::kGround) {
      ground_.emplace(network_, scenario_, bundle_, std::bind_front(&Node::hear, this));
    }
  }

  void find_the_time() {
    if (const auto start = storage_.found_start()) return begin(*start);
    listening_.after(scenario_.team_size() > 1 ? kListeningTime : 0s, [this] {
      if (clock_.start()) return;
      const std::int64_t step = incarnation_->first_step();
      fly_from(step, clock_.start_if_now_is(time_of(mission_, step)));
    });
  }

  // Only an experiment's agent makes up for steps that are past. Any other may have flown them.
  void begin(SteadyClock::time_point start) {
    const bool makes_up = options_.gated && options_.state_folder.empty() && !clock_.start();
    const std::int64_t earliest = clock_.start() ? clock_.step() : incarnation_->first_step();
    fly_from(makes_up ? earliest : std::max(earliest, clock_.coming_step(start)), start);
  }

  // A mind counts on its steps having no gap, so after one it is a new mind with the old memory.
  void fly_from(std::int64_t step, SteadyClock::time_point start) {
    if (step > last_step(mission_) && is_needed_aloft()) {
      return fly_from(last_step(mission_), clock_.start_if_now_is(mission_.duration_s()));
    }
    if (step > last_step(mission_)) {
      log_("its mission is over");
      return end_mission();
    }
    const std::int64_t expected = clock_.start() ? clock_.step() : incarnation_->first_step();
    if (step != expected) {
      v1::Memory memory = incarnation_->agent().memory(expected);
      // No time passes while a clock is put forward.
      if (clock_.start()) memory.set_time_s(time_of(mission_, step));
      incarnation_ =
          new_incarnation({step, incarnation_->state(), incarnation_->charge(), std::move(memory)});
    }
    if (!has_local_launcher()) log_(fmt::format("flying from t = {:g} s", time_of(mission_, step)));
    clock_.run(start, step);
  }

  void follow_clock(std::uint32_t teammate, double clock_s) {
    if (is_over_ || clock_.step() > last_step(mission_) || (options_.gated && !clock_.start()))
      return;
    if (!clock_.start() && storage_.found().has_memory()) {
      clock_s = std::max(clock_s, storage_.found().memory().time_s());
    }
    const SteadyClock::time_point start = clock_.start_if_now_is(clock_s);
    if (clock_.start() && clock_.keep_up_with(start)) return;
    log_(fmt::format("takes the time from {}", scenario_.member(teammate).name()));
    begin(start);
  }

  void hear(Transmission transmission) {
    if (const auto start = clock_.start()) {
      incarnation_->hear(std::move(transmission), clock_.coming_step(*start));
    }
  }

  void hear_advice(const v1::Dispatch& advice) {
    auto dispatch = std::make_shared<v1::Dispatch>();
    *dispatch->mutable_advice() = advice;
    hear({.sender = scenario_.team_size(),
          .time_s = time_of(mission_, clock_.step() - 1),
          .dispatch = std::move(dispatch)});
  }

  void act(const Timekeeper::Tick& tick) {
    // By the clock and not the step: those that it has to catch up on had no beacons either.
    if (incarnation_->first_step() > 0 && air_.is_connecting(tick.step))
      incarnation_->agent().listen_from(clock_.time_s().value_or(0));
    const Agent::Output output =
        incarnation_->think(tick.step, air_.take_permit(),
                            detector_ ? detector_->take() : std::vector<v1::Detection>());
    const Point position = incarnation_->state().position;
    // A key that an order revokes is sent nothing more, not even that order.
    const bool has_new_orders = desk_.catch_up(incarnation_->agent().orders());
    air_.send(output, position);
    if (ground_ && output.bulletin) ground_->visit(position, *output.bulletin);

    publish(tick.step);
    incarnation_->move(output, tick);

    const bool is_done = output.has_stopped || tick.step >= last_step(mission_);
    if (is_done && !is_needed_aloft()) return end_mission();
    if (has_new_orders || storage_.is_due(output.bulletin != nullptr)) store_checkpoint();
  }

  void publish(std::int64_t step) {
    v1::Envelope envelope;
    *envelope.mutable_telemetry() = row(step, /*with_status=*/false);
    desk_.note_advice(envelope.telemetry().advice_version());
    storage_.record(envelope.telemetry());
    if (const auto news = vehicle_news_.from(envelope.telemetry()); news && !options_.gated)
      log_(*news);
    telemetry_.send(std::move(envelope));
  }

  [[nodiscard]] v1::Telemetry row(std::int64_t step, bool with_status) const {
    v1::Telemetry row = incarnation_->telemetry(step, with_status);
    if (row.has_status()) {
      row.mutable_status()->set_messages_rejected(network_.rejected());
      row.mutable_status()->set_missed_ticks(clock_.missed_ticks());
    }
    return row;
  }

  v1::Report answer(const Caller& caller, const v1::Inquiry& inquiry) {
    const std::int64_t step = std::max(incarnation_->first_step(), clock_.step() - 1);
    v1::Report report = desk_.answer(caller, inquiry, incarnation_->agent(), step);
    if (desk_.catch_up(incarnation_->agent().orders())) store_checkpoint();
    if (real_ && !inquiry.has_advice() && network_.has_role(caller, v1::Trust::ROLE_OPERATOR))
      real_->hear_operator();
    if (inquiry.has_advice() && desk_.admit_adviser(caller, report)) hear_advice(inquiry.advice());
    report.set_has_started(clock_.start() && clock_.step() > incarnation_->first_step());
    *report.mutable_telemetry() = row(step, /*with_status=*/true);
    report.mutable_telemetry()->mutable_status()->clear_view();
    report.set_disk_fault(storage_.fault());
    incarnation_->add_links(time_of(mission_, step), report);
    air_.complete(report);
    return report;
  }

  void store_checkpoint() {
    if (!storage_.keeps_anything()) return;
    v1::Checkpoint checkpoint;
    *checkpoint.mutable_memory() =
        incarnation_->agent().memory(std::max(incarnation_->first_step(), clock_.step()));
    *checkpoint.mutable_position() = coordinates(incarnation_->state().position, scenario_);
    checkpoint.set_heading_rad(incarnation_->state().heading);
    if (const std::optional<double> charge = incarnation_->charge())
      checkpoint.set_battery(*charge);
    for (const v1::Address& address : air_.addresses()) *checkpoint.add_peers() = address;
    checkpoint.set_is_over(is_over_);
    storage_.store(std::move(checkpoint), clock_.start());
  }

  void end_mission() {
    is_over_ = true;
    store_checkpoint();
    loop_.stop();
  }

  EventLoop& loop_;
  const v1::Bundle& bundle_;
  const v1::Mission& mission_;
  const ProgramOptions& options_;
  std::uint32_t process_ = new_identity();
  Scenario scenario_;
  Log log_;
  AgentStorage storage_;
  Network network_;
  OrderDesk desk_;
  /// Null if its vehicle is simulated.
  std::shared_ptr<RealBody> real_;
  VehicleNews vehicle_news_;
  std::optional<DetectorLink> detector_;
  std::unique_ptr<Incarnation> incarnation_;
  Timekeeper clock_;
  AirRadio air_;
  std::optional<GroundRadio> ground_;
  Publisher telemetry_;
  std::optional<Gate> gate_;
  Timer listening_;
  bool is_over_ = false;
};

}  // namespace

void run_agent(const v1::Bundle& bundle, const ProgramOptions& options) try {
  check_agent_fields(bundle);
  EventLoop loop;
  loop.on_stop_signal([&] { loop.stop(); });
  Node(loop, bundle, options).run();
} catch (const BadInput& error) {
  throw BadBundle(error.what());
} catch (const std::invalid_argument& error) {
  throw BadBundle(error.what());
}

}  // namespace ergoswarm
