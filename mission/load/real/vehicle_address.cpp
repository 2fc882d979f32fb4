#include "ergoswarm/mission/load/real/vehicle_address.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include <fmt/format.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm {
namespace {

using Port = v1::Vehicle::Port;

struct AddressForm {
  std::string_view prefix;
  Port::Kind kind;
};

constexpr auto kAddressForms = std::to_array<AddressForm>({
    {"udp://", Port::KIND_UDP_IN},
    {"udpin://", Port::KIND_UDP_IN},
    {"udpout://", Port::KIND_UDP_OUT},
    {"tcp://", Port::KIND_TCP_OUT},
    {"tcpin://", Port::KIND_TCP_IN},
    {"tcpout://", Port::KIND_TCP_OUT},
    {"serial://", Port::KIND_SERIAL},
    {"serial_flowcontrol://", Port::KIND_SERIAL},
});

constexpr auto kBaudRates = std::to_array<std::uint32_t>(
    {9600, 19200, 38400, 57600, 115200, 230400, 460800, 500000, 921600, 1000000, 2000000, 3000000});

constexpr std::string_view kAnyHost = "0.0.0.0";
constexpr std::string_view kOwnHost = "127.0.0.1";

[[noreturn]] void refuse_address(std::string_view address, std::string_view expected) {
  throw BadInput(fmt::format("got '{}'; expected {}", shown(address), expected));
}

// The number after the last colon, as a device's path or an IPv6 address may hold others. It is 0
// if there is none.
Port split_at_number(std::string_view text) {
  Port port;
  const size_t colon = text.rfind(':');
  if (colon == text.npos) return port;
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.begin() + colon + 1, text.end(), number);
  if (error == std::errc() && end == text.end()) port.set_number(number);
  port.set_place(std::string(text.substr(0, colon)));
  return port;
}

void check_serial(std::string_view address, const Port& port) {
  if (!port.place().starts_with('/') || !is_printable(port.place()) || port.number() == 0) {
    refuse_address(address,
                   "a device's whole path and a baud rate, as in serial:///dev/ttyAMA0:921600");
  }
  if (std::ranges::count(kBaudRates, port.number()) == 0) {
    refuse_address(address, fmt::format("one of the baud rates {}", fmt::join(kBaudRates, ", ")));
  }
}

std::string checked_host(std::string_view address, const Port& port) {
  std::string_view host = port.place();
  const bool is_bracketed = host.starts_with('[') && host.ends_with(']');
  if (is_bracketed) host = host.substr(1, host.size() - 2);
  const std::string_view marks = is_bracketed ? ":.%" : ".-_";
  const auto is_allowed = [&](unsigned char letter) {
    return std::isalnum(letter) != 0 || marks.find(static_cast<char>(letter)) != marks.npos;
  };
  if (port.number() == 0 || port.number() > UINT16_MAX || !std::ranges::all_of(host, is_allowed)) {
    refuse_address(address, "HOST:PORT after the //, with a port from 1 to 65535");
  }
  return std::string(host == "localhost" ? kOwnHost : host);
}

bool is_loopback_number(std::string_view host) {
  return host == "::1" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == host.npos);
}

}  // namespace

Port parse_mavlink_address(std::string_view address) {
  const auto* const form = std::ranges::find_if(
      kAddressForms, [&](const AddressForm& each) { return address.starts_with(each.prefix); });
  if (form == kAddressForms.end()) {
    refuse_address(address,
                   "an address such as udp://127.0.0.1:14540, udpout://HOST:14550, "
                   "tcp://127.0.0.1:5760 or serial:///dev/ttyAMA0:921600");
  }
  Port port = split_at_number(address.substr(form->prefix.size()));
  port.set_kind(form->kind);
  if (port.kind() == Port::KIND_SERIAL) {
    check_serial(address, port);
    port.set_has_flow_control(form->prefix != "serial://");
    return port;
  }

  const std::string host = checked_host(address, port);
  const bool is_any = host.empty() || host == kAnyHost || host == "::";
  if (form->prefix == "udp://" && !is_any && !is_loopback_number(host))
    port.set_kind(Port::KIND_UDP_OUT);
  const bool listens = port.kind() == Port::KIND_UDP_IN || port.kind() == Port::KIND_TCP_IN;
  if (!listens && is_any && !host.empty())
    refuse_address(address, "the autopilot's host, as this form connects");
  port.set_place(host.empty() ? std::string(listens ? kAnyHost : kOwnHost) : host);
  return port;
}

Port parse_bridge_address(std::string_view address) {
  constexpr std::string_view kPrefix = "tcp://";
  constexpr std::string_view kExpected =
      "a port on loopback, as in tcp://127.0.0.1:7600, since this link has no keys";
  if (!address.starts_with(kPrefix)) refuse_address(address, kExpected);
  Port port = split_at_number(address.substr(kPrefix.size()));
  port.set_kind(Port::KIND_TCP_IN);
  port.set_place(checked_host(address, port));
  if (!is_loopback_number(port.place())) refuse_address(address, kExpected);
  return port;
}

}  // namespace ergoswarm
