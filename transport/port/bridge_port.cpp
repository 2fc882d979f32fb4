#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "ergoswarm/transport/port/port.h"
#include "ergoswarm/transport/zmq/address.h"
#include "ergoswarm/transport/zmq/socket.h"

namespace ergoswarm {
namespace {

// A ROUTER socket, for a bridge's DEALER.
class BridgePort final : public Port {
 public:
  BridgePort(EventLoop& loop, const v1::Vehicle::Port& address, Receiver receiver)
      : Port(loop, std::move(receiver)), loop_(loop), address_(address) {}

  void send(std::string_view frame) override {
    if (socket_ && !route_.empty()) socket_->send({route_, frame});
  }

 private:
  void open() override try {
    // The last command must get out before the agent ends.
    const Socket::Options options{.type = zmq::socket_type::router,
                                  .endpoint = Endpoint{address_.place(), address_.number()}.url(),
                                  .queue = 16,
                                  .linger = std::chrono::milliseconds(200)};
    socket_.emplace(loop_, context_, options, [this](Socket::Frames frames) {
      const std::string_view route = frames.front().to_string_view();
      if (receive_from(route == route_, frames.back().to_string_view())) route_ = route;
    });
    opened();
  } catch (const std::runtime_error& error) {
    try_again(error.what());
  }

  EventLoop& loop_;
  const v1::Vehicle::Port& address_;
  zmq::context_t context_;
  std::optional<Socket> socket_;
  std::string route_;
};

}  // namespace

std::unique_ptr<Port> open_bridge_port(EventLoop& loop, const v1::Vehicle::Port& address,
                                       Port::Receiver receiver) {
  return std::make_unique<BridgePort>(loop, address, std::move(receiver));
}

}  // namespace ergoswarm
