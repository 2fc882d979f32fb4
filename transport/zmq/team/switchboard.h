#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/transport/zmq/connection.h"

namespace ergoswarm {

/// Keeps a line to each live process of a mission's agents, wherever that turns out to be.
///
/// No address is believed or given up on anybody's word. All that are known for an agent are
/// dialled until one answers, and the rest are then left alone for as long as that one does.
class Switchboard {
 public:
  struct Options {
    Connection::Patience patience;
    v1::Envelope greeting;
    bool watches_handshakes = false;
    /// If this is part of an agent. A line that leads back to its own process is closed.
    std::optional<std::uint32_t> own_agent;
    std::uint32_t own_process = 0;
  };

  /// Is given all that comes from an agent but directories. Returns false for a bad message.
  using Handler = std::function<bool(std::uint32_t agent, v1::Envelope)>;

  /// Keeps references to the network and the bundle, and dials the bundle's addresses.
  Switchboard(Network& network, const v1::Bundle& bundle, Options options, Handler handler);

  /// Hearsay, which is tried only while the agent is not heard.
  void suggest(const v1::Address& address);

  /// A process has called from there. It is tried unless that very process is heard already.
  void introduce(const v1::Address& address, std::uint32_t process);

  /// On each of the agent's lines.
  void send(std::uint32_t agent, const v1::Envelope& envelope);

  /// How many live processes answer to the agent's name. One that has just been replaced at another
  /// address does not count.
  [[nodiscard]] int processes(std::uint32_t agent) const;

  /// Of the agents that are heard.
  [[nodiscard]] v1::Directory directory() const;

  /// Where the agent is heard, or else was to be found. Absent if nothing is known.
  [[nodiscard]] std::optional<v1::Address> address_of(std::uint32_t agent) const;

  /// Why an agent that is not heard may be silent. Empty if there is no telling.
  [[nodiscard]] std::string trouble(std::uint32_t agent) const;

 private:
  struct Line {
    v1::Address address;
    SteadyClock::time_point suggested_at;
    /// Who last spoke on it.
    std::uint32_t process = 0;
    SteadyClock::time_point first_heard_at;
    SteadyClock::time_point last_heard_at;
    /// Another line leads to the same process.
    bool is_surplus = false;
    std::optional<Connection> connection;

    [[nodiscard]] bool is_live() const {
      return connection && connection->is_live() && !is_surplus;
    }
  };

  struct Peer {
    /// From the bundle. It is never forgotten.
    std::optional<v1::Address> given;
    /// Where it last called from.
    std::optional<v1::Address> seen;
    std::list<Line> lines;
  };

  void dial(const v1::Address& address);
  bool receive(Line& line, v1::Envelope envelope);
  void read(const v1::Directory& directory, const Line& source);
  void tidy();
  [[nodiscard]] bool is_usable(const v1::Address& address) const;

  Network& network_;
  const v1::Mission& mission_;
  Options options_;
  Handler handler_;
  std::vector<Peer> peers_;
  Timer timer_;
};

}  // namespace ergoswarm
