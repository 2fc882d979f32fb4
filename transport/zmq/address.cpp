#include "ergoswarm/transport/zmq/address.h"

#include <algorithm>
#include <cctype>
#include <limits>

#include <asio/ip/address.hpp>
#include <fmt/core.h>

namespace ergoswarm {

std::string Endpoint::text() const {
  return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port)
                                             : fmt::format("[{}]:{}", host, port);
}

bool is_numeric_host(const std::string& host) {
  asio::error_code error;
  asio::ip::make_address(host, error);
  return !error;
}

bool is_loopback(const std::string& host) {
  return is_numeric_host(host) && asio::ip::make_address(host).is_loopback();
}

bool is_valid(const Endpoint& endpoint) {
  constexpr std::size_t kLongestName = 253;
  const auto is_allowed = [](unsigned char character) {
    return std::isalnum(character) != 0 ||
           std::string_view(".-_:%").find(static_cast<char>(character)) != std::string_view::npos;
  };
  return endpoint.port > 0 && endpoint.port <= std::numeric_limits<std::uint16_t>::max() &&
         !endpoint.host.empty() && endpoint.host.size() <= kLongestName &&
         std::ranges::all_of(endpoint.host, is_allowed);
}

}  // namespace ergoswarm
