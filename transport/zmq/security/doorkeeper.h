#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "ergoswarm/transport/zmq/socket.h"

namespace ergoswarm {

/// The ZAP handler (ZeroMQ RFC 27) of one context. Without one, CURVE admits any client that knows
/// the server's public key, so it must be there before the first bind and until after the last.
class Doorkeeper {
 public:
  struct Request {
    std::string_view domain;
    std::string_view host;
    std::string_view public_key;
  };

  Doorkeeper(EventLoop& loop, zmq::context_t& context, std::function<bool(const Request&)> admits);

  /// The public key with which the sender of a frame was admitted. Empty without CURVE.
  [[nodiscard]] static std::string key_behind(const zmq::message_t& frame);

  /// The numeric address that a frame came from.
  [[nodiscard]] static std::string host_behind(const zmq::message_t& frame);

 private:
  void answer(Socket::Frames frames);

  std::function<bool(const Request&)> admits_;
  Socket socket_;
};

}  // namespace ergoswarm
