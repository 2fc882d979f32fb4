#include "ergoswarm/transport/zmq/connection.h"

#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/transport/zmq/socket.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {
namespace {

// A fresh attempt is the first to notice a heal, but a slow or lossy link needs many seconds for
// its handshake. So three run side by side, which last for about 1, 4 and 16 dials.
constexpr int kDialsInMediumTerm = 4;
constexpr int kDialsInLongTerm = 16;

// So that lines which keep failing and returning cannot hold up another for ever.
constexpr int kMostDialsPutOff = 8;

}  // namespace

struct Connection::Attempt {
  Term term;
  std::string server_key;
  std::unique_ptr<Socket> socket;
};

Connection::Connection(Network& network, Options options, Handler handler)
    : network_(network),
      options_(std::move(options)),
      handler_(std::move(handler)),
      watchdog_(network.loop_) {
  if (is_numeric_host(options_.endpoint.host)) numeric_hosts_ = {options_.endpoint.host};
  look_up();
  dial(Term::kLong);
  if (const std::optional<Patience>& patience = options_.patience) {
    watchdog_.after(patience->between_dials + patience->for_first_dial,
                    [this, &patience] { watch_for_silence(*patience); });
  }
}

Connection::~Connection() = default;

void Connection::send(v1::Envelope envelope) {
  const std::string frame = network_.seal(std::move(envelope));
  for (const Attempt& attempt : attempts_) {
    if (has_right_key(attempt)) attempt.socket->send({frame});
  }
}

bool Connection::is_live() const {
  return heard_at_ && (!options_.patience ||
                       SteadyClock::now() - *heard_at_ < options_.patience->longest_silence);
}

// A name that can no longer be looked up keeps the addresses that it had.
void Connection::look_up() try {
  if (is_numeric_host(options_.endpoint.host) || (lookup_ && !lookup_->is_done())) return;
  lookup_.emplace(network_.loop_, options_.endpoint.host, [this](std::vector<std::string> hosts) {
    if (!hosts.empty() && hosts != numeric_hosts_) {
      numeric_hosts_ = std::move(hosts);
      trouble_.clear();
      if (!is_live()) dial(attempts_.empty() ? Term::kLong : Term::kMedium);
    } else if (numeric_hosts_.empty()) {
      trouble_ = "its host name is not known";
    }
  });
} catch (const std::runtime_error& error) {
  trouble_ = error.what();
}

void Connection::dial(Term term) {
  attempts_.remove_if([&](const Attempt& old) { return old.term == term || !has_right_key(old); });
  const std::string* key = network_.allow_list_.key_of(options_.holder);
  if (network_.has_keys() && key == nullptr) {
    trouble_ = "its key has been revoked";
    return;
  }
  for (const std::string& host : numeric_hosts_) {
    attempts_.push_back({.term = term, .server_key = key == nullptr ? "" : *key});
    try {
      open(attempts_.back(), host);
    } catch (const std::runtime_error& error) {
      attempts_.pop_back();
      trouble_ = error.what();
      network_.complaints().add(Complaints::Kind::kUnreachable, trouble_);
    }
  }
}

void Connection::open(Attempt& attempt, const std::string& host) {
  Socket::Options options{
      .type = options_.role == Role::kSubscriber ? zmq::socket_type::sub : zmq::socket_type::dealer,
      .endpoint = Endpoint{host, options_.endpoint.port}.url(),
      .queue = options_.queue,
      .secret_key = network_.options_.credentials.secret_key(),
      .server_key = attempt.server_key,
      .badge = std::string(options_.is_recorder ? kRecorderBadge : "")};
  if (options_.watches_handshakes) {
    options.on_failed_handshake = [this](Socket::Handshake failure) {
      trouble_ = failure == Socket::Handshake::kKeyRefused ? "it refuses this key"
                                                           : "its keys are another swarm's";
    };
  }
  attempt.socket = std::make_unique<Socket>(
      network_.loop_, *network_.context_, options, [this, &attempt](Socket::Frames frames) {
        receive(attempt, frames.size() == 1
                             ? unseal(frames.front().to_string_view(), network_.options_.swarm_id)
                             : std::nullopt);
      });
  if (options_.greeting) attempt.socket->send({network_.seal(*options_.greeting)});
}

void Connection::receive(Attempt& attempt, std::optional<v1::Envelope> envelope) {
  if (!has_right_key(attempt)) {
    network_.admit(attempt.server_key, options_.endpoint.host);
    return;
  }
  if (!envelope || !handler_(std::move(*envelope))) {
    network_.reject(Complaints::Kind::kBadMessage, bad_message_from(options_.endpoint.text()));
    return;
  }
  if (!is_live()) network_.connected_at_ = SteadyClock::now();
  heard_at_ = SteadyClock::now();
  dials_in_vain_ = dials_put_off_ = 0;
  trouble_.clear();
  attempt.term = Term::kLong;
  attempts_.remove_if([&](const Attempt& other) { return &other != &attempt; });
}

void Connection::watch_for_silence(const Patience& patience) {
  const auto again = [this, &patience] { watch_for_silence(patience); };
  if (heard_at_ && is_live()) return watchdog_.at(*heard_at_ + patience.longest_silence, again);

  const std::optional<SteadyClock::time_point>& connected_at = network_.connected_at_;
  if (connected_at && SteadyClock::now() - *connected_at < patience.after_another_connects &&
      ++dials_put_off_ <= kMostDialsPutOff) {
    return watchdog_.after(patience.after_another_connects, again);
  }
  dials_put_off_ = 0;
  if (++dials_in_vain_ % kDialsInMediumTerm == 1) {
    look_up();
    dial(Term::kMedium);
  } else {
    dial(dials_in_vain_ % kDialsInLongTerm == 0 ? Term::kLong : Term::kShort);
  }
  watchdog_.after(patience.between_dials, again);
}

bool Connection::has_right_key(const Attempt& attempt) const {
  const std::string* key = network_.allow_list_.key_of(options_.holder);
  return !network_.has_keys() || (key != nullptr && *key == attempt.server_key);
}

}  // namespace ergoswarm
