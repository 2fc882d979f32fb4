#include "ergoswarm/transport/zmq/team/switchboard.h"

#include <algorithm>
#include <utility>

namespace ergoswarm {
namespace {

constexpr std::size_t kMostLinesToAgent = 6;

// How long a line that has yet to answer is kept beside one that does. It may lead to a twin, or
// the other may just have died.
constexpr std::chrono::seconds kTrialOfLine{10};

// 0 for a message that does not say.
std::uint32_t process_behind(const v1::Envelope& envelope) {
  return envelope.has_report() ? envelope.report().process() : envelope.broadcast().process();
}

}  // namespace

Switchboard::Switchboard(Network& network, const v1::Bundle& bundle, Options options,
                         Handler handler)
    : network_(network),
      mission_(bundle.mission()),
      options_(std::move(options)),
      handler_(std::move(handler)),
      peers_(mission_.agents_size()),
      timer_(network.loop()) {
  for (const v1::Address& address : bundle.addresses()) {
    if (!is_usable(address)) continue;
    peers_[address.agent()].given = address;
    dial(address);
  }
  tidy();
}

void Switchboard::suggest(const v1::Address& address) {
  if (is_usable(address) && processes(address.agent()) == 0) dial(address);
}

// libzmq reconnects to a restarted process by itself, but that has then heard no greeting.
void Switchboard::introduce(const v1::Address& address, std::uint32_t process) {
  if (!is_usable(address) || process == options_.own_process) return;
  Peer& peer = peers_[address.agent()];
  peer.seen = address;
  const auto leads_to_it = [&](const Line& line) {
    return line.is_live() && line.process == process;
  };
  if (std::ranges::any_of(peer.lines, leads_to_it)) return;
  for (Line& line : peer.lines) {
    if (line.connection && line.process != 0) line.connection->send(options_.greeting);
  }
  dial(address);
}

void Switchboard::send(std::uint32_t agent, const v1::Envelope& envelope) {
  for (Line& line : peers_.at(agent).lines) {
    if (line.connection && !line.is_surplus) line.connection->send(envelope);
  }
}

int Switchboard::processes(std::uint32_t agent) const {
  const std::list<Line>& lines = peers_.at(agent).lines;
  SteadyClock::time_point newest_arrival;
  for (const Line& line : lines) {
    if (line.is_live()) newest_arrival = std::max(newest_arrival, line.first_heard_at);
  }
  return static_cast<int>(std::ranges::count_if(lines, [&](const Line& line) {
    return line.is_live() && line.last_heard_at >= newest_arrival;
  }));
}

// A name may mean nothing to the reader, so the address that the agent called from goes with it.
v1::Directory Switchboard::directory() const {
  v1::Directory directory;
  for (const Peer& peer : peers_) {
    for (const Line& line : peer.lines) {
      if (!line.is_live()) continue;
      *directory.add_addresses() = line.address;
      if (peer.seen && main_endpoint(*peer.seen) != main_endpoint(line.address)) {
        *directory.add_addresses() = *peer.seen;
      }
    }
  }
  return directory;
}

std::optional<v1::Address> Switchboard::address_of(std::uint32_t agent) const {
  const Peer& peer = peers_.at(agent);
  const auto live = std::ranges::find_if(peer.lines, &Line::is_live);
  if (live != peer.lines.end()) return live->address;
  return peer.lines.empty() ? peer.given : peer.lines.front().address;
}

std::string Switchboard::trouble(std::uint32_t agent) const {
  for (const Line& line : peers_.at(agent).lines) {
    if (line.connection && !line.connection->trouble().empty()) return line.connection->trouble();
  }
  return "";
}

void Switchboard::dial(const v1::Address& address) {
  std::list<Line>& lines = peers_[address.agent()].lines;
  const auto known = std::ranges::find(
      lines, main_endpoint(address), [](const Line& line) { return main_endpoint(line.address); });
  if (known != lines.end()) {
    known->suggested_at = SteadyClock::now();
    return;
  }
  // tidy() makes room. No line is closed here, as this may be running in one's own handler.
  if (lines.size() == 2 * kMostLinesToAgent) return;
  Line& line = lines.emplace_back();
  line.address = address;
  line.suggested_at = SteadyClock::now();
  line.connection.emplace(
      network_,
      Connection::Options{.role = Connection::Role::kClient,
                          .endpoint = main_endpoint(address),
                          .holder = mission_.agents(static_cast<int>(address.agent())).name(),
                          .patience = options_.patience,
                          .greeting = options_.greeting,
                          .watches_handshakes = options_.watches_handshakes},
      [this, &line](v1::Envelope envelope) { return receive(line, std::move(envelope)); });
}

bool Switchboard::receive(Line& line, v1::Envelope envelope) {
  if (envelope.has_directory()) {
    read(envelope.directory(), line);
    return true;
  }
  if (envelope.has_dock_request()) return handler_(line.address.agent(), std::move(envelope));
  const std::uint32_t process = process_behind(envelope);
  if (process == 0) return false;
  if (process == options_.own_process) {
    peers_[line.address.agent()].given.reset();
    line.is_surplus = true;
  }
  // The line that is there already wins, unless it has fallen silent.
  for (const Line& other : peers_[line.address.agent()].lines) {
    if (&other != &line && other.is_live() && other.process == process) line.is_surplus = true;
  }
  line.last_heard_at = SteadyClock::now();
  if (std::exchange(line.process, process) != process) line.first_heard_at = line.last_heard_at;
  if (line.is_surplus) return true;
  if (envelope.has_report()) read(envelope.report().directory(), line);
  return handler_(line.address.agent(), std::move(envelope));
}

void Switchboard::read(const v1::Directory& directory, const Line& source) {
  for (v1::Address address : directory.addresses()) {
    if (is_loopback(address.host()) && !is_loopback(source.address.host())) {
      address.set_host(source.address.host());
    }
    if (address.agent() != options_.own_agent) suggest(address);
  }
}

void Switchboard::tidy() {
  const SteadyClock::time_point now = SteadyClock::now();
  for (Peer& peer : peers_) {
    const bool is_heard = std::ranges::any_of(peer.lines, &Line::is_live);
    peer.lines.remove_if([&](const Line& line) {
      return line.is_surplus ||
             (is_heard && !line.is_live() && now - line.suggested_at > kTrialOfLine);
    });
    while (peer.lines.size() > kMostLinesToAgent) {
      peer.lines.erase(std::ranges::min_element(peer.lines, {}, [](const Line& line) {
        return std::pair(line.is_live(), line.suggested_at);
      }));
    }
    if (!is_heard && peer.given) dial(*peer.given);
  }
  timer_.after(options_.patience.between_dials, [this] { tidy(); });
}

bool Switchboard::is_usable(const v1::Address& address) const {
  return address.agent() < peers_.size() && is_valid(main_endpoint(address));
}

}  // namespace ergoswarm
