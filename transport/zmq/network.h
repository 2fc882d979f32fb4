#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/wire.pb.h"
#include "ergoswarm/transport/zmq/address.h"
#include "ergoswarm/transport/zmq/event_loop.h"
#include "ergoswarm/transport/zmq/security/allow_list.h"
#include "ergoswarm/transport/zmq/security/complaints.h"

namespace zmq {
class context_t;
}

// Envelopes between the processes of one swarm. Sending never waits, and may lose the message.
namespace ergoswarm {

class Doorkeeper;
class Socket;

/// Messages that a socket holds for each peer, unless told otherwise.
inline constexpr int kUsualQueue = 256;

/// Telemetry is worth keeping through a long stall of its reader, if nothing else records it.
inline constexpr int kTelemetryQueue = 100'000;

/// What the subscriber that records a run subscribes to, beside everything.
inline constexpr std::string_view kRecorderBadge = "recorder";

/// Who sent a message to a Server.
struct Caller {
  /// Names its connection.
  std::string route;
  std::string host;
  /// Empty in a swarm without keys.
  std::string public_key;
};

/// What the sockets of one process share, its keys included. It must outlive them.
class Network {
 public:
  struct Options {
    std::uint64_t swarm_id = 0;
    v1::Credentials credentials;
    /// Allows listening beyond loopback although there is no key.
    bool insecure = false;
    Log log;
  };

  /// Raises the process's limit on open files as far as it may.
  Network(EventLoop& loop, Options options);

  /// Waits for what publishers have queued, as long as their `linger` allows.
  ~Network();

  [[nodiscard]] EventLoop& loop() { return loop_; }
  [[nodiscard]] Complaints& complaints() { return complaints_; }

  /// From now on nothing is taken from a key that is left out, or sent to it.
  void trust(const v1::Trust& trust);

  [[nodiscard]] bool has_key_of(std::string_view name) const {
    return allow_list_.key_of(name) != nullptr;
  }

  /// In a swarm without keys, anybody is whoever they say.
  [[nodiscard]] bool is_agent(const Caller& caller, std::string_view name) const;
  [[nodiscard]] bool has_role(const Caller& caller, v1::Trust::Role role) const;
  [[nodiscard]] bool has_name(const Caller& caller, std::string_view name) const;

  /// The holder's name if it has one, and its address.
  [[nodiscard]] std::string describe(const Caller& caller) const;

  /// Counts a message or a connection that was refused, and complains of it.
  void reject(Complaints::Kind kind, const std::string& text);
  [[nodiscard]] std::uint64_t rejected() const { return rejected_; }

  /// The envelope as one frame of this swarm.
  [[nodiscard]] std::string seal(v1::Envelope envelope) const;

 private:
  friend class Publisher;
  friend class Server;
  friend class Connection;

  [[nodiscard]] bool has_keys() const { return !options_.credentials.secret_key().empty(); }
  [[nodiscard]] bool is_trusted(std::string_view public_key) const;
  bool admit(std::string_view public_key, std::string_view host);
  void check_listening_on(const Endpoint& endpoint) const;
  void reject_handshake(const Endpoint& endpoint);

  EventLoop& loop_;
  Options options_;
  AllowList allow_list_;
  Complaints complaints_;
  std::uint64_t rejected_ = 0;
  /// When a Connection that was silent last brought a message.
  std::optional<SteadyClock::time_point> connected_at_;
  /// The keys that have been let in to a Publisher, and how often one of them has been revoked.
  std::set<std::string> subscribers_;
  std::uint64_t revocations_ = 0;
  std::unique_ptr<zmq::context_t> context_;
  std::unique_ptr<Doorkeeper> doorkeeper_;
};

/// Sends to all who have subscribed by then.
class Publisher {
 public:
  struct Options {
    Endpoint endpoint;
    int queue = kUsualQueue;
    /// How long queued messages may delay the end of the process.
    std::chrono::milliseconds linger{0};
    /// Called when a recorder subscribes where there was none.
    std::function<void()> on_recorder;
  };

  /// Throws std::runtime_error if the endpoint is taken, and std::invalid_argument if it needs a
  /// key.
  Publisher(Network& network, Options options);
  ~Publisher();

  void send(v1::Envelope envelope);

 private:
  void open();
  void reopen();
  void send_held();

  Network& network_;
  Options options_;
  std::uint64_t revocations_;
  /// Frames that wait for subscribers to come back to a socket that was made anew.
  std::vector<std::string> held_;
  SteadyClock::time_point holds_until_;
  std::unique_ptr<Socket> socket_;
};

/// Hears any number of clients, and can send to each.
class Server {
 public:
  /// Returns false to have the message counted and logged as a bad one.
  using Handler = std::function<bool(const Caller&, v1::Envelope)>;

  /// Throws as a Publisher does.
  Server(Network& network, const Endpoint& endpoint, Handler handler);
  ~Server();

  /// Takes a frame from Network::seal(). False if the caller has gone, or its key been revoked.
  bool send(const Caller& caller, std::string_view frame);

  /// Frames for which a caller's queue had no room.
  [[nodiscard]] std::uint64_t unsent() const { return unsent_; }

 private:
  Network& network_;
  std::uint64_t unsent_ = 0;
  std::unique_ptr<Socket> socket_;
};

}  // namespace ergoswarm
