#include "ergoswarm/agent/node/radio/air_radio.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/transport/zmq/team/patience.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

static_assert(Bulletin::kMostBytes + 4 * OrderBook::kMostBytes + 1024 < kMostEnvelopeBytes);

google::protobuf::RepeatedField<double> coordinates(const Point& point, const Scenario& scenario) {
  return {point.data(), point.data() + scenario.basis().box().dimensions};
}

AirRadio::AirRadio(Network& network, const Scenario& scenario, const v1::Bundle& bundle,
                   Owner owner)
    : network_(network),
      scenario_(scenario),
      bundle_(bundle),
      owner_(std::move(owner)),
      rules_(record_rules(scenario)),
      carries_bulletins_(scenario.scheme().medium == Scheme::Medium::kAir),
      needs_origins_(Topology(scenario.mission()).depends_on_position()),
      server_(network, main_endpoint(bundle.listen()),
              [this](const Caller& caller, const v1::Envelope& request) {
                return serve(caller, request);
              }),
      audience_(server_),
      docks_(network, server_),
      heard_at_s_(scenario.team_size()),
      heartbeat_(network.loop()),
      roll_call_(network.loop()) {
  transmit({});
}

void AirRadio::connect(const google::protobuf::RepeatedPtrField<v1::Address>& remembered) {
  const Connection::Patience patience = patience_for(kHeartbeat, bundle_.mission().agents_size());
  connects_until_ = SteadyClock::now() + patience.longest_silence;
  switchboard_.emplace(network_, bundle_,
                       Switchboard::Options{.patience = patience,
                                            .greeting = greeting(),
                                            .own_agent = bundle_.agent(),
                                            .own_process = owner_.process},
                       [this](std::uint32_t teammate, v1::Envelope envelope) {
                         return receive(teammate, std::move(*envelope.mutable_broadcast()));
                       });
  for (const v1::Address& address : remembered) switchboard_->suggest(address);
  call_the_roll();
}

bool AirRadio::is_connecting(std::int64_t step) {
  if (SteadyClock::now() >= connects_until_) return false;
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    const bool is_linked =
        agent == bundle_.agent() || (processes(agent) > 0 && audience_.has(agent));
    if (!is_linked && is_meant_to_live(bundle_.mission(), agent, step)) return true;
  }
  connects_until_ = {};
  return false;
}

void AirRadio::send(const Agent::Output& output, const Point& position) {
  if (output.dock_request) docks_.send(*output.dock_request);
  const bool has_bulletin = output.bulletin && carries_bulletins_;
  if (!has_bulletin && !output.beacon && !output.dispatch) return;
  v1::Broadcast broadcast;
  if (needs_origins_) *broadcast.mutable_origin() = coordinates(position, scenario_);
  if (has_bulletin) {
    *broadcast.mutable_bulletin() = output.bulletin->message;
    latest_ = broadcast;
  }
  if (output.beacon) *broadcast.mutable_beacon() = *output.beacon;
  if (output.dispatch) *broadcast.mutable_dispatch() = *output.dispatch;
  transmit(std::move(broadcast));
}

std::vector<v1::Address> AirRadio::addresses() const {
  std::vector<v1::Address> addresses;
  for (std::uint32_t agent = 0; switchboard_ && agent < scenario_.team_size(); ++agent) {
    const std::optional<v1::Address> address = switchboard_->address_of(agent);
    if (address && agent != bundle_.agent()) addresses.push_back(*address);
  }
  return addresses;
}

void AirRadio::complete(v1::Report& report) const {
  report.set_process(owner_.process);
  report.set_messages_unsent(server_.unsent());
  if (const v1::Dockmaster* master = docks_.master()) *report.mutable_dockmaster() = *master;
  if (switchboard_) *report.mutable_directory() = switchboard_->directory();
  const std::optional<double> now = owner_.clock_s();
  for (v1::Report::Link& link : *report.mutable_links()) {
    const std::optional<double>& heard_at = heard_at_s_.at(link.agent());
    if (now && heard_at) link.set_age_s(std::max(0.0, *now - *heard_at));
    link.set_processes(processes(link.agent()));
  }
}

bool AirRadio::serve(const Caller& caller, const v1::Envelope& request) {
  if (request.has_hello()) return welcome(caller, request.hello());
  if (request.has_dock_permit()) return docks_.receive(caller, request.dock_permit());
  if (!request.has_inquiry()) return false;
  const v1::Inquiry& inquiry = request.inquiry();
  if (inquiry.has_dockmaster() && !docks_.receive(caller, inquiry.dockmaster())) return false;
  v1::Envelope answer;
  *answer.mutable_report() = owner_.answer(caller, inquiry);
  server_.send(caller, network_.seal(std::move(answer)));
  return true;
}

bool AirRadio::welcome(const Caller& caller, const v1::Hello& hello) {
  v1::Address address = hello.address();
  if (address.agent() >= scenario_.team_size() || hello.process() == 0) return false;
  const std::string& name = scenario_.member(address.agent()).name();
  if (!network_.is_agent(caller, name)) {
    network_.reject(Complaints::Kind::kNotAllowed, fmt::format("refused {}, which claims to be {}",
                                                               network_.describe(caller), name));
    return true;
  }
  if (audience_.add(address.agent(), caller)) server_.send(caller, stamped(latest_));
  if (!switchboard_) return true;

  v1::Envelope answer;
  *answer.mutable_directory() = switchboard_->directory();
  server_.send(caller, network_.seal(std::move(answer)));
  address.set_host(caller.host);
  switchboard_->introduce(address, hello.process());
  return true;
}

// The line's key is that teammate's, so it may speak for no other.
bool AirRadio::receive(std::uint32_t teammate, v1::Broadcast broadcast) {
  if (broadcast.process() == 0 || broadcast.agent() != teammate ||
      !std::isfinite(broadcast.clock_s())) {
    return false;
  }
  const std::optional<double> clock_s =
      broadcast.has_clock_s() ? std::optional(broadcast.clock_s()) : std::nullopt;
  std::optional<Transmission> transmission = unpack(std::move(broadcast));
  if (!transmission) return false;
  if (clock_s) {
    heard_at_s_[teammate] = std::max(heard_at_s_[teammate], clock_s);
    owner_.hear_clock(teammate, *clock_s);
  }
  if (transmission->bulletin || transmission->beacon || transmission->dispatch) {
    owner_.hear(std::move(*transmission));
  }
  return true;
}

std::optional<Transmission> AirRadio::unpack(v1::Broadcast broadcast) const {
  const v1::Mission& mission = scenario_.mission();
  Transmission transmission{.sender = broadcast.agent(),
                            .time_s = broadcast.clock_s() - mission.time_step_s() / 2};
  if (!broadcast.has_bulletin() && !broadcast.has_beacon() && !broadcast.has_dispatch()) {
    return transmission;
  }
  if (needs_origins_) {
    if (!is_position(broadcast.origin(), mission)) return std::nullopt;
    transmission.origin = to_point(broadcast.origin());
  }
  if (broadcast.has_beacon()) {
    const v1::Beacon& beacon = transmission.beacon.emplace(std::move(*broadcast.mutable_beacon()));
    if (beacon.agent() != transmission.sender || !is_position(beacon.position(), mission) ||
        !std::isfinite(beacon.time_s())) {
      return std::nullopt;
    }
    transmission.time_s = beacon.time_s();
  }
  if (broadcast.has_bulletin()) {
    const BulletinPtr bulletin = read_bulletin(rules_, std::move(*broadcast.mutable_bulletin()));
    if (!carries_bulletins_ || !bulletin || bulletin->message.sender() != transmission.sender) {
      return std::nullopt;
    }
    transmission.bulletin = bulletin;
    transmission.time_s = bulletin->message.clock_s();
  }
  if (broadcast.has_dispatch()) {
    transmission.dispatch =
        std::make_shared<v1::Dispatch>(std::move(*broadcast.mutable_dispatch()));
  }
  return transmission;
}

std::string AirRadio::stamped(v1::Broadcast broadcast) const {
  broadcast.set_agent(bundle_.agent());
  broadcast.set_process(owner_.process);
  if (const std::optional<double> now = owner_.clock_s()) broadcast.set_clock_s(*now);
  v1::Envelope envelope;
  *envelope.mutable_broadcast() = std::move(broadcast);
  return network_.seal(std::move(envelope));
}

void AirRadio::transmit(v1::Broadcast broadcast) {
  audience_.send(stamped(std::move(broadcast)));
  heartbeat_.after(kHeartbeat, [this] { transmit({}); });
}

// While anybody is missing, teammates are asked in turn whether they know where it is.
void AirRadio::call_the_roll() {
  const std::uint32_t team_size = scenario_.team_size();
  bool is_anyone_missing = false;
  for (std::uint32_t agent = 0; agent < team_size; ++agent) {
    const int live = processes(agent);
    is_anyone_missing = is_anyone_missing || live == 0;
    if (live > 1) {
      network_.complaints().add(
          Complaints::Kind::kTwin,
          fmt::format("{} live processes have the name {}", live, scenario_.member(agent).name()));
    }
  }
  for (std::uint32_t tried = 0; is_anyone_missing && tried < team_size; ++tried) {
    last_asked_ = (last_asked_ + 1) % team_size;
    if (last_asked_ == bundle_.agent() || processes(last_asked_) == 0) continue;
    switchboard_->send(last_asked_, greeting());
    break;
  }
  roll_call_.after(kHeartbeat, [this] { call_the_roll(); });
}

v1::Envelope AirRadio::greeting() const {
  v1::Envelope envelope;
  v1::Hello& hello = *envelope.mutable_hello();
  hello.set_process(owner_.process);
  *hello.mutable_address() = bundle_.listen();
  hello.mutable_address()->set_agent(bundle_.agent());
  hello.mutable_address()->clear_host();
  return envelope;
}

int AirRadio::processes(std::uint32_t agent) const {
  return (switchboard_ ? switchboard_->processes(agent) : 0) + (agent == bundle_.agent() ? 1 : 0);
}

}  // namespace ergoswarm
