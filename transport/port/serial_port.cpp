#include <array>
#include <system_error>
#include <tuple>
#include <utility>

#include <asio/serial_port.hpp>
#include <fmt/core.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "ergoswarm/transport/port/backlog.h"
#include "ergoswarm/transport/port/port.h"

namespace ergoswarm {
namespace {

// Eight bits, no parity, one stop bit.
class SerialPort final : public Port {
 public:
  SerialPort(EventLoop& loop, const v1::Vehicle::Port& address, Receiver receiver)
      : Port(loop, std::move(receiver)), address_(address), line_(loop.context()) {}

  // Asio's own write would wait for room.
  void send(std::string_view frame) override {
    if (!line_.is_open() || is_backed_up(line_.native_handle())) return;
    std::ignore = write(line_.native_handle(), frame.data(), frame.size());
  }

 private:
  void open() override try {
    using Line = asio::serial_port;
    line_.open(address_.place());
    // Two readers would each get half of the bytes.
    if (flock(line_.native_handle(), LOCK_EX | LOCK_NB) != 0)
      return fail(std::make_error_code(std::errc::device_or_resource_busy));
    line_.set_option(Line::baud_rate(address_.number()));
    line_.set_option(Line::stop_bits(Line::stop_bits::one));
    line_.set_option(Line::flow_control(address_.has_flow_control() ? Line::flow_control::hardware
                                                                    : Line::flow_control::none));
    tcflush(line_.native_handle(), TCIFLUSH);
    opened();
    read();
  } catch (const std::system_error& error) {
    fail(error.code());
  }

  void read() {
    line_.async_read_some(asio::buffer(bytes_),
                          [this](const asio::error_code& error, size_t length) {
                            if (error) return fail(error);
                            receive({bytes_.data(), length});
                            read();
                          });
  }

  void fail(const std::error_code& error) {
    asio::error_code ignored;
    line_.close(ignored);
    try_again(
        fmt::format("cannot use {}: {}{}", address_.place(), error.message(),
                    error.value() == EACCES ? "; add the agent's user to the group dialout" : ""));
  }

  const v1::Vehicle::Port& address_;
  asio::serial_port line_;
  std::array<char, 4096> bytes_;
};

}  // namespace

std::unique_ptr<Port> open_serial_port(EventLoop& loop, const v1::Vehicle::Port& address,
                                       Port::Receiver receiver) {
  return std::make_unique<SerialPort>(loop, address, std::move(receiver));
}

}  // namespace ergoswarm
