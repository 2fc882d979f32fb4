#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "ergoswarm/proto/bundle.pb.h"

namespace ergoswarm {

inline constexpr std::string_view kLoopbackHost = "127.0.0.1";
inline constexpr std::string_view kEveryInterface = "*";

/// One TCP port of one host.
struct Endpoint {
  std::string host;
  std::uint32_t port = 0;

  /// As in pi-1:7400 or [fd00::1]:7400.
  [[nodiscard]] std::string text() const;

  /// As libzmq spells it.
  [[nodiscard]] std::string url() const { return "tcp://" + text(); }

  bool operator==(const Endpoint&) const = default;
};

[[nodiscard]] inline Endpoint main_endpoint(const v1::Address& address) {
  return {address.host(), address.port()};
}

[[nodiscard]] inline Endpoint telemetry_endpoint(const v1::Address& address) {
  return {address.host(), address.telemetry_port()};
}

[[nodiscard]] bool is_numeric_host(const std::string& host);

/// Only a numeric address counts, as a name can come to mean anything.
[[nodiscard]] bool is_loopback(const std::string& host);

/// A port from 1 to 65535, and a host of the characters that names and addresses have.
[[nodiscard]] bool is_valid(const Endpoint& endpoint);

}  // namespace ergoswarm
