#include "ergoswarm/transport/zmq/security/doorkeeper.h"

#include <utility>

#include "ergoswarm/transport/zmq/security/curve_keys.h"

namespace ergoswarm {
namespace {

enum ZapFrame { kVersion, kRequestId, kDomain, kAddress, kRoutingId, kMechanism, kKey, kFrames };

// A socket that listens on both protocols gives an IPv4 address in IPv6's form.
std::string_view unmapped(std::string_view host) {
  constexpr std::string_view kMapped = "::ffff:";
  const bool is_mapped = host.starts_with(kMapped) && host.find('.') != std::string_view::npos;
  return is_mapped ? host.substr(kMapped.size()) : host;
}

std::string_view property_of(const zmq::message_t& frame, const char* name) {
  const char* value = zmq_msg_gets(frame.handle(), name);
  return value == nullptr ? "" : value;
}

}  // namespace

Doorkeeper::Doorkeeper(EventLoop& loop, zmq::context_t& context,
                       std::function<bool(const Request&)> admits)
    : admits_(std::move(admits)),
      socket_(loop, context, {.type = zmq::socket_type::rep, .endpoint = "inproc://zeromq.zap.01"},
              [this](Socket::Frames frames) { answer(frames); }) {}

// Only libzmq itself can ask, and it always sends the frames before the key. It gives the handler's
// properties precedence over any of the same name that a client sends.
void Doorkeeper::answer(Socket::Frames frames) {
  const auto text = [&](ZapFrame frame) { return frames[frame].to_string_view(); };
  const bool is_admitted =
      frames.size() == kFrames && text(kMechanism) == "CURVE" &&
      admits_(
          {.domain = text(kDomain), .host = unmapped(text(kAddress)), .public_key = text(kKey)});
  const std::string user_id = is_admitted ? key_text(text(kKey)) : "";
  socket_.send({text(kVersion), text(kRequestId), is_admitted ? "200" : "400", "", user_id, ""});
}

std::string Doorkeeper::key_behind(const zmq::message_t& frame) {
  return key_from_text(property_of(frame, "User-Id")).value_or("");
}

std::string Doorkeeper::host_behind(const zmq::message_t& frame) {
  return std::string(unmapped(property_of(frame, "Peer-Address")));
}

}  // namespace ergoswarm
