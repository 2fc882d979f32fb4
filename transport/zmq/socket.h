#pragma once

#include <chrono>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <zmq.hpp>

#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// A ZeroMQ socket on the event loop, set up to avoid libzmq's traps. It deals in frames; the rest
/// of the program uses the classes of network.h and connection.h, which deal in envelopes.
class Socket {
 public:
  enum class Handshake {
    /// The server's allow-list does not have the client's key.
    kKeyRefused,
    /// The client expects another server's key, or only one side has keys at all.
    kKeysDiffer,
  };

  struct Options {
    /// SUB, DEALER and PAIR sockets connect to the endpoint. The others bind to it.
    zmq::socket_type type;
    /// As libzmq spells it. It must hold no host name, as libzmq would wait for the look-up.
    std::string endpoint;
    /// Messages held for each peer, in each direction. 0 means any number.
    int queue = 0;
    std::chrono::milliseconds linger{0};
    /// Empty: no CURVE.
    std::string secret_key;
    /// The public key of the server to connect to.
    std::string server_key;
    /// For a SUB, which takes everything: a further subscription, by which it can be told apart.
    std::string badge;
    /// What the ZAP handler is told of a socket that binds.
    std::string domain;
    /// It costs two more sockets. It must not destroy this one.
    std::function<void(Handshake)> on_failed_handshake;
  };

  enum class Sent { kQueued, kQueueFull, kPeerGone };

  using Frames = std::span<const zmq::message_t>;

  /// Is given all the frames of one message, and must not destroy the socket.
  using Receiver = std::function<void(Frames)>;

  /// Throws std::runtime_error if the endpoint is taken, or not this machine's.
  Socket(EventLoop& loop, zmq::context_t& context, const Options& options, Receiver receiver);
  ~Socket();

  /// Never waits. On a ROUTER socket the first frame is the peer's routing id.
  Sent send(std::initializer_list<std::string_view> frames);

  /// Lets the destructor drop what is queued, whatever the linger was.
  void abandon_queue();

 private:
  void monitor(EventLoop& loop, zmq::context_t& context, std::function<void(Handshake)> callback);
  void receive_batch();
  void receive_soon();
  [[nodiscard]] bool has_input();

  zmq::socket_t socket_;
  Receiver receiver_;
  std::unique_ptr<Socket> monitor_;
  Timer next_batch_;
  // Last, so that it lets go of the socket's descriptor before that is closed.
  Watch watch_;
};

}  // namespace ergoswarm
