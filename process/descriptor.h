#pragma once

#include <array>
#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include <sys/socket.h>
#include <unistd.h>

namespace ergoswarm {

/// Returns what a system call gave, or throws std::system_error if it failed.
inline int checked(int result, const char* action) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), action);
  return result;
}

/// Sockets rather than a pipe, as writing to a dead process then need not raise SIGPIPE.
[[nodiscard]] inline std::array<int, 2> socket_pair() {
  std::array<int, 2> ends{};
  checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()),
          "cannot start a process");
  return ends;
}

/// Owns a file descriptor.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() { close(number_); }

  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }

  [[nodiscard]] int number() const { return number_; }

  /// Some or all of what waits in a socket, if anything does.
  [[nodiscard]] std::string receive() const {
    std::array<char, 16384> buffer{};
    const ssize_t count = recv(number_, buffer.data(), buffer.size(), MSG_DONTWAIT);
    return count > 0 ? std::string(buffer.data(), count) : std::string();
  }

 private:
  int number_ = -1;
};

}  // namespace ergoswarm
