#include "ergoswarm/transport/zmq/socket.h"

#include <atomic>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "ergoswarm/transport/zmq/security/curve_keys.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// So that a flood on one socket cannot hold up a step.
constexpr int kMessagesPerBatch = 64;

// libzmq ends a connection for good at a frame over its limit, and says nothing. With that limit
// well above ours, a frame that is merely too large can be counted, and costs no connection.
constexpr auto kMostFrameBytes = static_cast<std::int64_t>(2 * kMostEnvelopeBytes);

constexpr int kFirstRetryMs = 40;
constexpr int kSlowestRetryMs = 320;
constexpr int kConnectTimeoutMs = 4000;
// A whole team connects at once.
constexpr int kListenBacklog = 256;

// A peer that redials never says so on its old line, which the kernel would keep for 15 minutes.
constexpr int kLongestUnacknowledgedMs = 20'000;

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

bool connects(zmq::socket_type type) {
  return type == zmq::socket_type::sub || type == zmq::socket_type::dealer ||
         type == zmq::socket_type::pair;
}

void set_keys(zmq::socket_t& socket, const Socket::Options& options) {
  if (connects(options.type)) {
    socket.set(zmq::sockopt::curve_serverkey, options.server_key);
    socket.set(zmq::sockopt::curve_publickey, public_key_of(options.secret_key));
  } else {
    socket.set(zmq::sockopt::curve_server, true);
    socket.set(zmq::sockopt::zap_domain, options.domain);
  }
  socket.set(zmq::sockopt::curve_secretkey, options.secret_key);
}

// ZMTP heartbeats stay off: with a full receive queue they abort the process in libzmq 4.3.4.
zmq::socket_t configured(zmq::context_t& context, const Socket::Options& options) try {
  zmq::socket_t socket(context, options.type);
  socket.set(zmq::sockopt::linger, static_cast<int>(options.linger.count()));
  socket.set(zmq::sockopt::sndhwm, options.queue);
  socket.set(zmq::sockopt::rcvhwm, options.queue);
  socket.set(zmq::sockopt::maxmsgsize, kMostFrameBytes);
  socket.set(zmq::sockopt::reconnect_ivl, kFirstRetryMs);
  socket.set(zmq::sockopt::reconnect_ivl_max, kSlowestRetryMs);
  socket.set(zmq::sockopt::connect_timeout, kConnectTimeoutMs);
  socket.set(zmq::sockopt::backlog, kListenBacklog);
  socket.set(zmq::sockopt::ipv6, options.endpoint.find_first_of("[*") != std::string::npos);
  if (options.type == zmq::socket_type::sub) socket.set(zmq::sockopt::subscribe, "");
  if (!options.badge.empty()) socket.set(zmq::sockopt::subscribe, options.badge);
  if (options.type == zmq::socket_type::router) {
    socket.set(zmq::sockopt::router_mandatory, true);
    socket.set(zmq::sockopt::tcp_maxrt, kLongestUnacknowledgedMs);
  }
  if (!options.secret_key.empty()) set_keys(socket, options);
  return socket;
} catch (const zmq::error_t& error) {
  throw std::runtime_error(fmt::format("no socket for {}: {}", options.endpoint, error.what()));
}

}  // namespace

Socket::Socket(EventLoop& loop, zmq::context_t& context, const Options& options, Receiver receiver)
    : socket_(configured(context, options)),
      receiver_(std::move(receiver)),
      next_batch_(loop),
      watch_(loop, socket_.get(zmq::sockopt::fd), [this] { receive_batch(); }) {
  if (options.on_failed_handshake) monitor(loop, context, options.on_failed_handshake);
  const std::string& endpoint = options.endpoint;
  try {
    uninterrupted(
        [&] { connects(options.type) ? socket_.connect(endpoint) : socket_.bind(endpoint); });
  } catch (const zmq::error_t& error) {
    throw std::runtime_error(fmt::format("cannot {} {}: {}",
                                         connects(options.type) ? "connect to" : "listen on",
                                         endpoint, error.what()));
  }
  receive_soon();
}

// libzmq's own thread would wait for ever to deliver an event to a reader that is gone.
Socket::~Socket() {
  if (monitor_) zmq_socket_monitor(socket_.handle(), nullptr, 0);
}

// An event's first frame starts with its number, in 16 bits.
void Socket::monitor(EventLoop& loop, zmq::context_t& context,
                     std::function<void(Handshake)> callback) {
  static std::atomic<std::uint64_t> monitors = 0;
  const std::string endpoint = fmt::format("inproc://monitor-{}", ++monitors);
  monitor_ = std::make_unique<Socket>(
      loop, context, Options{.type = zmq::socket_type::pair, .endpoint = endpoint},
      [callback = std::move(callback)](Frames frames) {
        std::uint16_t event = 0;
        std::memcpy(&event, frames.front().data(), sizeof event);
        callback(event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH ? Handshake::kKeyRefused
                                                          : Handshake::kKeysDiffer);
      });
  zmq_socket_monitor(socket_.handle(), endpoint.c_str(),
                     ZMQ_EVENT_HANDSHAKE_FAILED_AUTH | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL);
}

// Once libzmq has taken a message's first frame, it takes the rest.
Socket::Sent Socket::send(std::initializer_list<std::string_view> frames) {
  Sent outcome = Sent::kQueued;
  try {
    for (const std::string_view& frame : frames) {
      const zmq::send_flags more =
          &frame + 1 == frames.end() ? zmq::send_flags::none : zmq::send_flags::sndmore;
      const zmq::send_flags flags = zmq::send_flags::dontwait | more;
      if (uninterrupted([&] { return socket_.send(zmq::buffer(frame), flags); })) continue;
      outcome = Sent::kQueueFull;
      break;
    }
  } catch (const zmq::error_t& error) {
    if (error.num() != EHOSTUNREACH) throw;
    outcome = Sent::kPeerGone;
  }
  if (has_input()) receive_soon();
  return outcome;
}

void Socket::abandon_queue() { socket_.set(zmq::sockopt::linger, 0); }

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
