#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "ergoswarm/proto/wire.pb.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace zmq {
class context_t;
}

// Envelopes between the processes of one swarm. Sending never waits, and may lose the message.
// Constructors throw std::runtime_error if the endpoint is not on the loopback address, or is
// taken.
namespace ergoswarm {

class Socket;

/// Messages that a socket holds for each peer, unless told otherwise.
inline constexpr int kUsualQueue = 256;

/// Telemetry is worth keeping through a long stall of its reader, as nothing else replaces it.
inline constexpr int kTelemetryQueue = 100'000;

/// What the sockets of one process share. It must outlive them.
class Network {
 public:
  Network(EventLoop& loop, std::uint64_t swarm_id);

  /// Waits for what publishers have queued, as long as their `linger` allows.
  ~Network();

  /// Messages that were malformed, oversized, of another swarm or version, or refused by a handler.
  [[nodiscard]] std::uint64_t rejected() const { return rejected_; }

 private:
  friend class Publisher;
  friend class Server;
  friend class Connection;

  EventLoop& loop_;
  std::uint64_t swarm_id_;
  std::unique_ptr<zmq::context_t> context_;
  std::uint64_t rejected_ = 0;
};

/// Sends to all who have subscribed by then.
class Publisher {
 public:
  struct Options {
    std::string endpoint;
    int queue = kUsualQueue;
    /// How long queued messages may delay the end of the process.
    std::chrono::milliseconds linger{0};
    /// Called when a subscriber arrives where there was none.
    std::function<void()> on_subscriber;
  };

  Publisher(Network& network, const Options& options);
  ~Publisher();

  void send(v1::Envelope envelope);

 private:
  Network& network_;
  std::unique_ptr<Socket> socket_;
};

/// Answers each request of any number of clients.
class Server {
 public:
  /// Gives no answer to reject the request.
  using Handler = std::function<std::optional<v1::Envelope>(v1::Envelope)>;

  Server(Network& network, const std::string& endpoint, Handler handler);
  ~Server();

 private:
  std::unique_ptr<Socket> socket_;
};

/// A line to one Publisher or Server, which may start later, die and come back.
class Connection {
 public:
  enum class Role { kSubscriber, kClient };

  struct Options {
    Role role = Role::kSubscriber;
    std::string endpoint;
    int queue = kUsualQueue;
    /// A line can die without closing, so one that is silent for this long is made anew. That loses
    /// what is on its way just then: choose several times the usual gap. Absent means never.
    std::optional<SteadyClock::duration> longest_silence;
  };

  /// Returns false to reject the message.
  using Handler = std::function<bool(v1::Envelope)>;

  Connection(Network& network, Options options, Handler handler);
  ~Connection();

  /// For clients only.
  void send(v1::Envelope envelope);

 private:
  void open();
  void watch_for_silence();

  Network& network_;
  Options options_;
  Handler handler_;
  bool heard_ = false;
  Timer watchdog_;
  std::unique_ptr<Socket> socket_;
};

}  // namespace ergoswarm
