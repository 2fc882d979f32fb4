#include "ergoswarm/transport/zmq/network.h"

#include <span>
#include <utility>

#include "ergoswarm/transport/zmq/socket.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

using Frames = std::span<const zmq::message_t>;

std::optional<v1::Envelope> unseal_single(Frames frames, std::uint64_t swarm_id) {
  if (frames.size() != 1) return std::nullopt;
  return unseal(frames.front().to_string_view(), swarm_id);
}

}  // namespace

Network::Network(EventLoop& loop, std::uint64_t swarm_id)
    : loop_(loop), swarm_id_(swarm_id), context_(std::make_unique<zmq::context_t>()) {}

Network::~Network() = default;

// XPUB is a PUB that also shows subscriptions, as messages that start with the byte 1.
Publisher::Publisher(Network& network, const Options& options) : network_(network) {
  const auto type = options.on_subscriber ? zmq::socket_type::xpub : zmq::socket_type::pub;
  socket_ = std::make_unique<Socket>(
      network.loop_, *network.context_,
      Socket::Options{type, options.endpoint, options.queue, options.linger},
      [on_subscriber = options.on_subscriber](Frames frames) {
        if (frames.front().to_string_view().starts_with('\1')) on_subscriber();
      });
}

Publisher::~Publisher() = default;

void Publisher::send(v1::Envelope envelope) {
  socket_->send(seal(std::move(envelope), network_.swarm_id_));
}

// A ROUTER puts the client's routing id in front of what the client sent.
Server::Server(Network& network, const std::string& endpoint, Handler handler) {
  auto serve = [this, &network, handler = std::move(handler)](Frames frames) {
    std::optional<v1::Envelope> request = unseal_single(frames.subspan(1), network.swarm_id_);
    std::optional<v1::Envelope> answer = request ? handler(std::move(*request)) : std::nullopt;
    if (answer) {
      socket_->send_to(frames.front().to_string_view(),
                       seal(std::move(*answer), network.swarm_id_));
    } else {
      ++network.rejected_;
    }
  };
  socket_ = std::make_unique<Socket>(
      network.loop_, *network.context_,
      Socket::Options{zmq::socket_type::router, endpoint, kUsualQueue}, std::move(serve));
}

Server::~Server() = default;

Connection::Connection(Network& network, Options options, Handler handler)
    : network_(network),
      options_(std::move(options)),
      handler_(std::move(handler)),
      watchdog_(network.loop_) {
  open();
  watch_for_silence();
}

Connection::~Connection() = default;

void Connection::send(v1::Envelope envelope) {
  socket_->send(seal(std::move(envelope), network_.swarm_id_));
}

void Connection::open() {
  const auto type =
      options_.role == Role::kSubscriber ? zmq::socket_type::sub : zmq::socket_type::dealer;
  socket_ = std::make_unique<Socket>(
      network_.loop_, *network_.context_, Socket::Options{type, options_.endpoint, options_.queue},
      [this](Frames frames) {
        heard_ = true;
        std::optional<v1::Envelope> envelope = unseal_single(frames, network_.swarm_id_);
        if (!envelope || !handler_(std::move(*envelope))) ++network_.rejected_;
      });
}

// There is no back-off. Trying a dead peer again costs little, and a link must recover as quickly
// after ten minutes of silence as after two seconds.
void Connection::watch_for_silence() {
  if (!options_.longest_silence) return;
  watchdog_.after(*options_.longest_silence, [this] {
    if (!std::exchange(heard_, false)) open();
    watch_for_silence();
  });
}

}  // namespace ergoswarm
