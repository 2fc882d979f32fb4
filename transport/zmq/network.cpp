#include "ergoswarm/transport/zmq/network.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <sys/resource.h>

#include "ergoswarm/transport/zmq/security/curve_keys.h"
#include "ergoswarm/transport/zmq/security/doorkeeper.h"
#include "ergoswarm/transport/zmq/socket.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

constexpr std::string_view kPublisherDomain = "publisher";
constexpr std::string_view kServerDomain = "server";

// A line that is being redialled takes several, and the usual limits are about a thousand.
constexpr int kMostSockets = 8192;

constexpr std::chrono::seconds kTimeToSubscribeAgain{1};

void raise_limit_on_open_files() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = std::clamp<rlim_t>(2 * rlim_t{kMostSockets}, limit.rlim_cur, limit.rlim_max);
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace

Network::Network(EventLoop& loop, Options options)
    : loop_(loop),
      options_(std::move(options)),
      allow_list_(options_.credentials.trust()),
      complaints_(options_.log),
      context_(std::make_unique<zmq::context_t>(/*io_threads=*/1, kMostSockets)) {
  raise_limit_on_open_files();
  if (!has_keys()) return;
  doorkeeper_ =
      std::make_unique<Doorkeeper>(loop, *context_, [this](const Doorkeeper::Request& request) {
        if (!admit(request.public_key, request.host)) return false;
        if (request.domain == kPublisherDomain) subscribers_.emplace(request.public_key);
        return true;
      });
}

Network::~Network() = default;

void Network::trust(const v1::Trust& trust) {
  allow_list_.replace(trust);
  if (std::erase_if(subscribers_, [&](const std::string& key) { return !is_trusted(key); }) > 0) {
    ++revocations_;
  }
}

bool Network::is_agent(const Caller& caller, std::string_view name) const {
  return has_role(caller, v1::Trust::ROLE_AGENT) && has_name(caller, name);
}

bool Network::has_role(const Caller& caller, v1::Trust::Role role) const {
  const v1::Trust::Holder* holder = allow_list_.holder_of(caller.public_key);
  return !has_keys() || (holder != nullptr && holder->role() == role);
}

bool Network::has_name(const Caller& caller, std::string_view name) const {
  const v1::Trust::Holder* holder = allow_list_.holder_of(caller.public_key);
  return !has_keys() || (holder != nullptr && holder->name() == name);
}

std::string Network::describe(const Caller& caller) const {
  const v1::Trust::Holder* holder = allow_list_.holder_of(caller.public_key);
  return holder == nullptr ? caller.host : fmt::format("{} at {}", holder->name(), caller.host);
}

void Network::reject(Complaints::Kind kind, const std::string& text) {
  ++rejected_;
  complaints_.add(kind, text);
}

std::string Network::seal(v1::Envelope envelope) const {
  return ergoswarm::seal(std::move(envelope), options_.swarm_id);
}

bool Network::is_trusted(std::string_view public_key) const {
  return !has_keys() || allow_list_.holder_of(public_key) != nullptr;
}

bool Network::admit(std::string_view public_key, std::string_view host) {
  if (is_trusted(public_key)) return true;
  if (const std::string* name = allow_list_.former_holder_of(public_key)) {
    reject(Complaints::Kind::kRevokedKey,
           fmt::format("refused the revoked key of {} from {}", *name, host));
  } else {
    reject(Complaints::Kind::kUnknownKey,
           fmt::format("refused the unknown key {} from {}", key_text(public_key), host));
  }
  return false;
}

void Network::check_listening_on(const Endpoint& endpoint) const {
  if (has_keys() || options_.insecure || is_loopback(endpoint.host)) return;
  throw std::invalid_argument(
      fmt::format("it has no key, so anybody could use {}; make it with keys, or pass --insecure",
                  endpoint.text()));
}

void Network::reject_handshake(const Endpoint& endpoint) {
  reject(Complaints::Kind::kFailedHandshake,
         fmt::format("refused a connection to {} that has {}", endpoint.text(),
                     has_keys() ? "no key, or another swarm's" : "keys, as this swarm has none"));
}

Publisher::Publisher(Network& network, Options options)
    : network_(network), options_(std::move(options)), revocations_(network.revocations_) {
  network.check_listening_on(options_.endpoint);
  open();
}

Publisher::~Publisher() {
  try {
    send_held();
  } catch (const std::exception& error) {
    if (network_.options_.log) network_.options_.log(error.what());
  }
}

// XPUB is a PUB that also shows subscriptions, as messages that start with the byte 1.
void Publisher::open() {
  const auto on_failure = [this](Socket::Handshake failure) {
    if (failure == Socket::Handshake::kKeysDiffer) network_.reject_handshake(options_.endpoint);
  };
  socket_ = std::make_unique<Socket>(
      network_.loop_, *network_.context_,
      Socket::Options{.type = zmq::socket_type::xpub,
                      .endpoint = options_.endpoint.url(),
                      .queue = options_.queue,
                      .linger = options_.linger,
                      .secret_key = network_.options_.credentials.secret_key(),
                      .domain = std::string(kPublisherDomain),
                      .on_failed_handshake = on_failure},
      [this](Socket::Frames frames) {
        const std::string_view news = frames.front().to_string_view();
        if (options_.on_recorder && news.starts_with('\1') && news.substr(1) == kRecorderBadge) {
          options_.on_recorder();
        }
      });
}

// libzmq cannot drop one subscriber, so after a revocation all have to come through the door again.
void Publisher::send(v1::Envelope envelope) {
  if (std::exchange(revocations_, network_.revocations_) != network_.revocations_ && socket_) {
    socket_->abandon_queue();
    socket_.reset();
  }
  if (!socket_) reopen();
  if (std::ssize(held_) < options_.queue) held_.push_back(network_.seal(std::move(envelope)));
  if (SteadyClock::now() >= holds_until_) send_held();
}

void Publisher::reopen() try {
  holds_until_ = SteadyClock::now() + kTimeToSubscribeAgain;
  open();
} catch (const std::runtime_error&) {
  return;  // The old socket lets go of the port a moment after it is closed.
}

void Publisher::send_held() {
  if (!socket_) return;
  for (const std::string& frame : held_) socket_->send({frame});
  held_.clear();
}

// A ROUTER puts the client's routing id in front of what the client sent.
Server::Server(Network& network, const Endpoint& endpoint, Handler handler) : network_(network) {
  network.check_listening_on(endpoint);
  const auto on_failure = [&network, endpoint](Socket::Handshake failure) {
    if (failure == Socket::Handshake::kKeysDiffer) network.reject_handshake(endpoint);
  };
  auto serve = [&network, handler = std::move(handler)](Socket::Frames frames) {
    const Caller caller{.route = frames.front().to_string(),
                        .host = Doorkeeper::host_behind(frames.back()),
                        .public_key = Doorkeeper::key_behind(frames.back())};
    if (!network.admit(caller.public_key, caller.host)) return;
    std::optional<v1::Envelope> envelope;
    if (frames.size() == 2)
      envelope = unseal(frames[1].to_string_view(), network.options_.swarm_id);
    if (!envelope || !handler(caller, std::move(*envelope))) {
      network.reject(Complaints::Kind::kBadMessage, bad_message_from(network.describe(caller)));
    }
  };
  socket_ = std::make_unique<Socket>(
      network.loop_, *network.context_,
      Socket::Options{.type = zmq::socket_type::router,
                      .endpoint = endpoint.url(),
                      .queue = kUsualQueue,
                      .secret_key = network.options_.credentials.secret_key(),
                      .domain = std::string(kServerDomain),
                      .on_failed_handshake = on_failure},
      std::move(serve));
}

Server::~Server() = default;

bool Server::send(const Caller& caller, std::string_view frame) {
  if (!network_.is_trusted(caller.public_key)) return false;
  const Socket::Sent sent = socket_->send({caller.route, frame});
  if (sent == Socket::Sent::kQueueFull) ++unsent_;
  return sent != Socket::Sent::kPeerGone;
}

}  // namespace ergoswarm
