#pragma once

#include <chrono>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include <zmq.hpp>

#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// A ZeroMQ socket on the event loop, set up to avoid libzmq's traps. It deals in frames; the rest
/// of the program uses the classes of network.h, which deal in envelopes.
class Socket {
 public:
  struct Options {
    /// PUB, XPUB and ROUTER sockets bind to the endpoint. SUB and DEALER sockets connect to it.
    zmq::socket_type type;
    std::string endpoint;
    /// Messages held for each peer, in each direction.
    int queue;
    std::chrono::milliseconds linger{0};
  };

  /// Is given all the frames of one message, and must not destroy the socket.
  using Receiver = std::function<void(std::span<const zmq::message_t>)>;

  /// Throws std::runtime_error if the endpoint is not on the loopback address, or is taken.
  Socket(EventLoop& loop, zmq::context_t& context, const Options& options, Receiver receiver);

  /// Never waits: the frame is dropped if the queue is full.
  void send(std::string_view frame);

  /// The same from a ROUTER socket, to the peer with that routing id.
  void send_to(std::string_view peer, std::string_view frame);

 private:
  void receive_batch();
  void receive_soon();
  [[nodiscard]] bool has_input();

  zmq::socket_t socket_;
  Receiver receiver_;
  Timer next_batch_;
  // Last, so that it lets go of the socket's descriptor before that is closed.
  Watch watch_;
};

}  // namespace ergoswarm
