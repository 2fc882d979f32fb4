#include <array>
#include <optional>
#include <utility>

#include <asio/ip/udp.hpp>

#include "ergoswarm/transport/port/ip_port.h"

namespace ergoswarm {
namespace {

class UdpPort final : public IpPort {
 public:
  UdpPort(EventLoop& loop, const v1::Vehicle::Port& address, Receiver receiver)
      : IpPort(loop, address, std::move(receiver)), socket_(loop.context()) {}

  void send(std::string_view frame) override {
    asio::error_code ignored;
    if (peer_) socket_.send_to(asio::buffer(frame), *peer_, 0, ignored);
  }

 private:
  using Endpoint = asio::ip::udp::endpoint;

  void open_at(const std::string& host, std::uint16_t port) override {
    const Endpoint endpoint(asio::ip::make_address(host), port);
    socket_.open(endpoint.protocol());
    socket_.non_blocking(true);
    if (listens()) {
      socket_.bind(endpoint);
    } else {
      bind_for(endpoint);
      peer_ = endpoint;
    }
    opened();
    read();
  }

  // PX4 answers only the first port that it hears from, so a restarted agent must use the same.
  void bind_for(const Endpoint& autopilot) {
    Endpoint own(autopilot.protocol(), 20'000 + autopilot.port() % 10'000);
    if (autopilot.address().is_loopback()) own.address(autopilot.address());
    asio::error_code is_taken;
    if (own.port() != autopilot.port()) socket_.bind(own, is_taken);
    if (is_taken || own.port() == autopilot.port()) socket_.bind({own.address(), 0});
  }

  void read() {
    socket_.async_receive_from(
        asio::buffer(datagram_), sender_, [this](const asio::error_code& error, size_t length) {
          if (error) return fail(error);
          const bool is_stranger = !listens() && sender_.address() != peer_->address();
          if (!is_stranger && receive_from(sender_ == peer_, {datagram_.data(), length}) &&
              listens())
            peer_ = sender_;
          read();
        });
  }

  void close() override {
    asio::error_code ignored;
    socket_.close(ignored);
  }

  asio::ip::udp::socket socket_;
  std::array<char, 1 << 16> datagram_;
  Endpoint sender_;
  std::optional<Endpoint> peer_;
};

}  // namespace

std::unique_ptr<Port> open_udp_port(EventLoop& loop, const v1::Vehicle::Port& address,
                                    Port::Receiver receiver) {
  return std::make_unique<UdpPort>(loop, address, std::move(receiver));
}

}  // namespace ergoswarm
