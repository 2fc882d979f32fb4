#include "ergoswarm/agent/node/radio.h"

#include <algorithm>
#include <cmath>
#include <list>
#include <optional>
#include <utility>

#include "ergoswarm/mission/model/geometry.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

static_assert(Bulletin::kMostBytes + 1024 < kMostEnvelopeBytes);

// Not a whole number of periods, so that rebuilding a line does not keep falling on a bulletin. A
// large team gets longer, or rebuilding its lines would keep the machine too busy to use them.
SteadyClock::duration longest_silence(const v1::Bundle& bundle) {
  constexpr double kPeriods = 3.3;
  constexpr double kShortestS = 1.1;
  const double period_s = bundle.mission().comms().period_s() / bundle.speedup();
  return clock_span(std::max(kShortestS, kPeriods * period_s)) +
         2 * time_to_connect(bundle.mission().agents_size());
}

google::protobuf::RepeatedField<double> coordinates(const Point& point, const Scenario& scenario) {
  return {point.data(), point.data() + scenario.basis().box().dimensions};
}

// Publishes to all teammates, and subscribes to each.
class AirRadio : public Radio {
 public:
  AirRadio(Network& network, const Scenario& scenario, const v1::Bundle& bundle, Listener listener)
      : network_(network),
        scenario_(scenario),
        bundle_(bundle),
        rules_(record_rules(scenario)),
        carries_bulletins_(scenario.scheme().medium == Scheme::Medium::kAir),
        needs_origins_(Topology(scenario.mission()).depends_on_position()),
        listener_(std::move(listener)),
        publisher_(network, {.endpoint = bundle.bulletin_endpoint()}) {}

  void connect() override {
    for (const std::string& peer : bundle_.peers()) {
      peers_.emplace_back(
          network_,
          Connection::Options{.endpoint = peer, .longest_silence = longest_silence(bundle_)},
          [this, beacon = std::optional<v1::Beacon>()](v1::Envelope envelope) mutable {
            return receive(std::move(envelope), beacon);
          });
    }
  }

  void send(const Agent::Output& output, const Point& position) override {
    const bool has_bulletin = output.bulletin && carries_bulletins_;
    if (output.beacon || (has_bulletin && needs_origins_)) {
      v1::Envelope envelope;
      v1::Beacon& beacon = *envelope.mutable_beacon() = output.beacon.value_or(v1::Beacon());
      if (!output.beacon) {
        beacon.set_agent(bundle_.agent());
        *beacon.mutable_position() = coordinates(position, scenario_);
      }
      publisher_.send(std::move(envelope));
    }
    if (!has_bulletin) return;
    v1::Envelope envelope;
    *envelope.mutable_bulletin() = output.bulletin->message;
    publisher_.send(std::move(envelope));
  }

 private:
  // `beacon` is the last one from the same peer.
  bool receive(v1::Envelope envelope, std::optional<v1::Beacon>& beacon) {
    if (envelope.has_beacon()) {
      const bool valid = envelope.beacon().agent() < scenario_.team_size() &&
                         is_position(envelope.beacon().position(), scenario_.mission()) &&
                         std::isfinite(envelope.beacon().time_s());
      beacon = valid ? std::optional(envelope.beacon()) : std::nullopt;
      if (beacon && scenario_.has_beacons())
        listener_({nullptr, to_point(beacon->position()), *beacon});
      return valid;
    }
    if (!envelope.has_bulletin() || !carries_bulletins_) return false;
    const BulletinPtr bulletin = read_bulletin(rules_, std::move(*envelope.mutable_bulletin()));
    if (!bulletin || bulletin->message.sender() >= scenario_.team_size()) return false;

    // A subscription can begin between a beacon and its bulletin, which is then merely missed.
    if (!needs_origins_) {
      listener_({bulletin});
    } else if (beacon && beacon->agent() == bulletin->message.sender()) {
      listener_({bulletin, to_point(beacon->position())});
    }
    return true;
  }

  Network& network_;
  const Scenario& scenario_;
  const v1::Bundle& bundle_;
  RecordRules rules_;
  bool carries_bulletins_;
  bool needs_origins_;
  Listener listener_;
  Publisher publisher_;
  std::list<Connection> peers_;
};

// Talks to the process that stands in for the ground, and to no teammate.
class GroundRadio : public Radio {
 public:
  GroundRadio(Network& network, const Scenario& scenario, const v1::Bundle& bundle,
              Listener listener)
      : network_(network),
        scenario_(scenario),
        bundle_(bundle),
        rules_(record_rules(scenario)),
        listener_(std::move(listener)) {}

  void connect() override {
    ground_ = std::make_unique<Connection>(
        network_,
        Connection::Options{.role = Connection::Role::kClient,
                            .endpoint = bundle_.ground_endpoint(),
                            .longest_silence = longest_silence(bundle_)},
        [this](v1::Envelope envelope) { return receive(std::move(envelope)); });
  }

  void send(const Agent::Output& output, const Point& position) override {
    if (!output.bulletin) return;
    v1::Envelope envelope;
    *envelope.mutable_visit()->mutable_position() = coordinates(position, scenario_);
    *envelope.mutable_visit()->mutable_bulletin() = output.bulletin->message;
    ground_->send(std::move(envelope));
  }

 private:
  bool receive(v1::Envelope envelope) {
    if (!envelope.has_bulletin()) return false;
    const BulletinPtr answer = read_bulletin(rules_, std::move(*envelope.mutable_bulletin()));
    if (!answer || answer->message.sender() != scenario_.team_size()) return false;
    if (!answer->records.empty()) listener_({answer});
    return true;
  }

  Network& network_;
  const Scenario& scenario_;
  const v1::Bundle& bundle_;
  RecordRules rules_;
  Listener listener_;
  std::unique_ptr<Connection> ground_;
};

}  // namespace

std::vector<std::unique_ptr<Radio>> open_radios(Network& network, const Scenario& scenario,
                                                const v1::Bundle& bundle,
                                                const Radio::Listener& listener) {
  std::vector<std::unique_ptr<Radio>> radios;
  if (scenario.scheme().medium == Scheme::Medium::kAir || scenario.has_beacons()) {
    require_endpoint(bundle.bulletin_endpoint(), "bulletin_endpoint");
    for (const std::string& peer : bundle.peers()) require_endpoint(peer, "peers");
    radios.push_back(std::make_unique<AirRadio>(network, scenario, bundle, listener));
  }
  if (scenario.scheme().medium == Scheme::Medium::kGround) {
    require_endpoint(bundle.ground_endpoint(), "ground_endpoint");
    radios.push_back(std::make_unique<GroundRadio>(network, scenario, bundle, listener));
  }
  return radios;
}

}  // namespace ergoswarm
