#include "ergoswarm/mission/load/describe/describe_vehicles.h"

#include <fmt/format.h>

namespace ergoswarm {
namespace {

std::string way_to(const v1::Vehicle& vehicle) {
  using Port = v1::Vehicle::Port;
  const Port& port = vehicle.port();
  if (vehicle.has_bridge()) return "listens for a bridge on " + vehicle.address();
  if (port.kind() == Port::KIND_SERIAL) {
    return fmt::format("MAVLink on {} at {} baud", port.place(), port.number());
  }
  const bool listens = port.kind() == Port::KIND_UDP_IN || port.kind() == Port::KIND_TCP_IN;
  const bool is_udp = port.kind() == Port::KIND_UDP_IN || port.kind() == Port::KIND_UDP_OUT;
  return fmt::format("MAVLink, {} {} port {} of {}", listens ? "listening on" : "connecting to",
                     is_udp ? "UDP" : "TCP", port.number(), port.place());
}

}  // namespace

std::vector<std::string> vehicle_lines(const v1::Mission& mission) {
  std::vector<std::string> lines;
  for (const v1::Member& member : mission.agents()) {
    if (!member.has_vehicle()) continue;
    const v1::Vehicle& vehicle = member.vehicle();
    std::string& line = lines.emplace_back(fmt::format("{}: {}", member.name(), way_to(vehicle)));
    if (vehicle.system() > 0) line += fmt::format(", system {}", vehicle.system());
    if (!vehicle.signing_key_file().empty()) line += ", signed";
    for (const auto& [seconds, whom] : {std::pair(vehicle.team_timeout_s(), "its team"),
                                        std::pair(vehicle.operator_timeout_s(), "an operator")}) {
      if (seconds > 0) line += fmt::format("; returns after {:g} s without {}", seconds, whom);
    }
  }
  return lines;
}

}  // namespace ergoswarm
