#include "ergoswarm/tests/flight/rig/wired_autopilot.h"

#include <array>
#include <chrono>
#include <cstdlib>
#include <tuple>

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

namespace ergoswarm {
namespace {

struct Loopback : sockaddr_in {
  explicit Loopback(std::uint16_t port)
      : sockaddr_in{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}} {}
  sockaddr* any() { return reinterpret_cast<sockaddr*>(this); }
};

Descriptor new_socket(int type) {
  return Descriptor(checked(socket(AF_INET, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), "socket"));
}

std::uint16_t bind_any_port(const Descriptor& socket) {
  Loopback address(0);
  socklen_t length = sizeof address;
  checked(bind(socket.number(), address.any(), length), "bind");
  checked(getsockname(socket.number(), address.any(), &length), "getsockname");
  return ntohs(address.sin_port);
}

Descriptor udp_socket_to(std::uint16_t port) {
  Descriptor socket = new_socket(SOCK_DGRAM);
  checked(connect(socket.number(), Loopback(port).any(), sizeof(Loopback)), "connect");
  return socket;
}

}  // namespace

WiredAutopilot::WiredAutopilot(const TestAutopilot::Options& options, Wire wire, double loss)
    : wire_(wire),
      autopilot_(TestAutopilot::make(options)),
      random_(options.system),
      is_lost_(loss) {
  wire == Wire::kTerminal ? open_terminal()
                          : open_socket(wire == Wire::kTcpServer ? SOCK_STREAM : SOCK_DGRAM);
  thread_ = std::thread([this] { run(); });
}

WiredAutopilot::~WiredAutopilot() {
  must_end_ = true;
  thread_.join();
}

void WiredAutopilot::open_socket(int type) {
  Descriptor bound = new_socket(type);
  port_ = bind_any_port(bound);
  const char* scheme = wire_ == Wire::kUdpClient   ? "udp"
                       : wire_ == Wire::kUdpServer ? "udpout"
                                                   : "tcp";
  address_ = fmt::format("{}://127.0.0.1:{}", scheme, port_);
  if (wire_ == Wire::kUdpClient) {
    line_ = udp_socket_to(port_);
    return;
  }
  if (wire_ == Wire::kTcpServer) checked(listen(bound.number(), 1), "listen");
  listener_ = std::move(bound);
}

// Until the agent has set it up, a terminal would echo.
void WiredAutopilot::open_terminal() {
  line_ =
      Descriptor(checked(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), "posix_openpt"));
  checked(unlockpt(line_.number()), "unlockpt");
  termios settings{};
  cfmakeraw(&settings);
  checked(tcsetattr(line_.number(), TCSANOW, &settings), "tcsetattr");
  address_ = fmt::format("serial://{}:921600", ptsname(line_.number()));
}

void WiredAutopilot::reboot() {
  const std::scoped_lock lock(mutex_);
  autopilot_->reboot();
  if (wire_ == Wire::kUdpClient) line_ = udp_socket_to(port_);
}

// Like a simulator, it slows down on a busy machine.
void WiredAutopilot::run() {
  constexpr std::chrono::milliseconds kMoment{20};
  for (auto next = std::chrono::steady_clock::now(); !must_end_;
       std::this_thread::sleep_until(next)) {
    next = std::max(next + kMoment, std::chrono::steady_clock::now());
    const std::scoped_lock lock(mutex_);
    read_all();
    for (const std::string& bytes :
         autopilot_->advance(std::chrono::duration<double>(kMoment).count())) {
      if (is_lost_(random_)) continue;
      std::ignore = wire_ == Wire::kTerminal
                        ? write(line_.number(), bytes.data(), bytes.size())
                        : send(line_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    }
  }
}

void WiredAutopilot::read_all() {
  if (wire_ == Wire::kTcpServer) {
    const int caller = accept4(listener_.number(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
    const int on = 1;
    if (caller >= 0) line_ = Descriptor(caller);
    if (caller >= 0) setsockopt(caller, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  } else if (wire_ == Wire::kUdpServer && line_.number() < 0) {
    Loopback first(0);
    socklen_t length = sizeof first;
    if (recvfrom(listener_.number(), nullptr, 0, 0, first.any(), &length) < 0) return;
    checked(connect(listener_.number(), first.any(), length), "connect");
    line_ = std::move(listener_);
  }
  std::array<char, 2048> bytes{};
  for (ssize_t length = 0; (length = read(line_.number(), bytes.data(), bytes.size())) > 0;) {
    if (!is_lost_(random_)) autopilot_->receive({bytes.data(), static_cast<size_t>(length)});
  }
}

}  // namespace ergoswarm
