#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "ergoswarm/transport/port/port.h"
#include "ergoswarm/transport/zmq/lookup.h"

namespace ergoswarm {

/// A port whose host may be a name.
class IpPort : public Port {
 protected:
  IpPort(EventLoop& loop, const v1::Vehicle::Port& address, Receiver receiver)
      : Port(loop, std::move(receiver)), loop_(loop), address_(address) {}

  /// The host is a numeric address. Throws std::system_error.
  virtual void open_at(const std::string& host, std::uint16_t port) = 0;
  virtual void close() = 0;

  [[nodiscard]] bool listens() const {
    return address_.kind() == v1::Vehicle::Port::KIND_UDP_IN ||
           address_.kind() == v1::Vehicle::Port::KIND_TCP_IN;
  }

  void fail(const std::error_code& error) {
    close();
    try_again(fmt::format("cannot {} port {} of {}: {}", listens() ? "listen on" : "reach",
                          address_.number(), address_.place(), error.message()));
  }

 private:
  void open() final try {
    lookup_.emplace(loop_, address_.place(),
                    [this](const std::vector<std::string>& hosts) { open_one_of(hosts); });
  } catch (const std::system_error& error) {
    fail(error.code());
  }

  // Autopilots and their radios seldom speak IPv6.
  void open_one_of(const std::vector<std::string>& hosts) try {
    if (hosts.empty()) return try_again(fmt::format("the name {} is not known", address_.place()));
    const auto is_v6 = [](const std::string& host) { return host.find(':') != host.npos; };
    open_at(std::ranges::min(hosts, {}, is_v6), static_cast<std::uint16_t>(address_.number()));
  } catch (const std::system_error& error) {
    fail(error.code());
  }

  EventLoop& loop_;
  const v1::Vehicle::Port& address_;
  std::optional<Lookup> lookup_;
};

}  // namespace ergoswarm
