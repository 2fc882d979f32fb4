#include "ergoswarm/transport/zmq/socket.h"

#include <cerrno>
#include <stdexcept>
#include <utility>
#include <vector>

#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// So that a flood on one socket cannot hold up a step.
constexpr int kMessagesPerBatch = 64;

// libzmq ends a connection for good at a frame over its limit, and says nothing. With that limit
// well above ours, a frame that is merely too large can be counted, and costs no connection.
constexpr auto kMostFrameBytes = static_cast<std::int64_t>(2 * kMostEnvelopeBytes);

constexpr int kFirstRetryMs = 10;
constexpr int kSlowestRetryMs = 200;
constexpr int kConnectTimeoutMs = 2000;
// A whole team connects at once.
constexpr int kListenBacklog = 256;

// A signal can interrupt even a call that does not wait.
template <typename Call>
auto uninterrupted(const Call& call) {
  for (;;) {
    try {
      return call();
    } catch (const zmq::error_t& error) {
      if (error.num() != EINTR) throw;
    }
  }
}

// ZMTP heartbeats stay off: with a full receive queue they abort the process in libzmq 4.3.4.
void configure(zmq::socket_t& socket, const Socket::Options& options) {
  socket.set(zmq::sockopt::linger, static_cast<int>(options.linger.count()));
  socket.set(zmq::sockopt::sndhwm, options.queue);
  socket.set(zmq::sockopt::rcvhwm, options.queue);
  socket.set(zmq::sockopt::maxmsgsize, kMostFrameBytes);
  socket.set(zmq::sockopt::reconnect_ivl, kFirstRetryMs);
  socket.set(zmq::sockopt::reconnect_ivl_max, kSlowestRetryMs);
  socket.set(zmq::sockopt::connect_timeout, kConnectTimeoutMs);
  socket.set(zmq::sockopt::backlog, kListenBacklog);
  if (options.type == zmq::socket_type::sub) socket.set(zmq::sockopt::subscribe, "");
}

zmq::socket_t open(zmq::context_t& context, const Socket::Options& options) {
  const std::string& endpoint = options.endpoint;
  if (!is_loopback_endpoint(endpoint)) {
    throw std::runtime_error("refusing to use " + endpoint + "; expected tcp://127.0.0.1:PORT");
  }
  const bool connects =
      options.type == zmq::socket_type::sub || options.type == zmq::socket_type::dealer;
  try {
    zmq::socket_t socket(context, options.type);
    configure(socket, options);
    uninterrupted([&] { connects ? socket.connect(endpoint) : socket.bind(endpoint); });
    return socket;
  } catch (const zmq::error_t& error) {
    throw std::runtime_error((connects ? "cannot connect to " : "cannot listen on ") + endpoint +
                             ": " + error.what());
  }
}

}  // namespace

Socket::Socket(EventLoop& loop, zmq::context_t& context, const Options& options, Receiver receiver)
    : socket_(open(context, options)),
      receiver_(std::move(receiver)),
      next_batch_(loop),
      watch_(loop, socket_.get(zmq::sockopt::fd), [this] { receive_batch(); }) {
  receive_soon();
}

void Socket::send(std::string_view frame) {
  uninterrupted([&] { return socket_.send(zmq::buffer(frame), zmq::send_flags::dontwait); });
  if (has_input()) receive_soon();
}

void Socket::send_to(std::string_view peer, std::string_view frame) {
  const zmq::send_flags flags = zmq::send_flags::dontwait | zmq::send_flags::sndmore;
  if (uninterrupted([&] { return socket_.send(zmq::buffer(peer), flags); })) send(frame);
}

void Socket::receive_batch() {
  std::vector<zmq::message_t> frames;
  for (int count = 0; count < kMessagesPerBatch; ++count) {
    if (!has_input()) return;
    frames.clear();
    do {
      zmq::message_t& frame = frames.emplace_back();
      if (!uninterrupted([&] { return socket_.recv(frame, zmq::recv_flags::dontwait); })) {
        return receive_soon();
      }
    } while (frames.back().more());
    receiver_(frames);
  }
  receive_soon();
}

void Socket::receive_soon() {
  next_batch_.after({}, [this] { receive_batch(); });
}

// The socket's descriptor signals only a change, and any call on the socket may swallow that
// signal. So this is asked after every send and receive, until the answer is no.
bool Socket::has_input() {
  return (uninterrupted([&] { return socket_.get(zmq::sockopt::events); }) & ZMQ_POLLIN) != 0;
}

}  // namespace ergoswarm
