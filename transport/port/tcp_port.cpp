#include <array>
#include <utility>

#include <asio/ip/tcp.hpp>
#include <netinet/tcp.h>

#include "ergoswarm/transport/port/backlog.h"
#include "ergoswarm/transport/port/ip_port.h"

namespace ergoswarm {
namespace {

// If it listens, it serves one connection at a time.
class TcpPort final : public IpPort {
 public:
  TcpPort(EventLoop& loop, const v1::Vehicle::Port& address, Receiver receiver)
      : IpPort(loop, address, std::move(receiver)),
        acceptor_(loop.context()),
        socket_(loop.context()) {}

  void send(std::string_view frame) override {
    asio::error_code ignored;
    if (is_connected_ && !is_backed_up(socket_.native_handle()))
      socket_.send(asio::buffer(frame), 0, ignored);
  }

 private:
  void open_at(const std::string& host, std::uint16_t port) override {
    const asio::ip::tcp::endpoint endpoint(asio::ip::make_address(host), port);
    const auto on_connected = [this](const asio::error_code& error) {
      error ? fail(error) : begin();
    };
    if (!listens()) {
      socket_.open(endpoint.protocol());
      limit_patience();
      return socket_.async_connect(endpoint, on_connected);
    }
    if (!acceptor_.is_open())
      acceptor_ = asio::ip::tcp::acceptor(acceptor_.get_executor(), endpoint);
    opened();
    acceptor_.async_accept(socket_, on_connected);
  }

  // TCP would try for minutes, and then deliver commands that are minutes old.
  void limit_patience() {
    constexpr int kLongestUnacknowledgedMs = 3000;
    setsockopt(socket_.native_handle(), IPPROTO_TCP, TCP_USER_TIMEOUT, &kLongestUnacknowledgedMs,
               sizeof(int));
  }

  void begin() {
    asio::error_code ignored;
    socket_.non_blocking(true, ignored);
    socket_.set_option(asio::ip::tcp::no_delay(true), ignored);
    limit_patience();
    is_connected_ = true;
    opened();
    read();
  }

  void read() {
    socket_.async_read_some(asio::buffer(bytes_),
                            [this](const asio::error_code& error, size_t length) {
                              if (error) {
                                close();
                                return try_again("the connection ended: " + error.message());
                              }
                              receive({bytes_.data(), length});
                              read();
                            });
  }

  void close() override {
    asio::error_code ignored;
    socket_.close(ignored);
    is_connected_ = false;
  }

  asio::ip::tcp::acceptor acceptor_;
  asio::ip::tcp::socket socket_;
  bool is_connected_ = false;
  std::array<char, 4096> bytes_;
};

}  // namespace

std::unique_ptr<Port> open_tcp_port(EventLoop& loop, const v1::Vehicle::Port& address,
                                    Port::Receiver receiver) {
  return std::make_unique<TcpPort>(loop, address, std::move(receiver));
}

}  // namespace ergoswarm
