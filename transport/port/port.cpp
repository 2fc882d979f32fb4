#include "ergoswarm/transport/port/port.h"

#include <utility>

#include "ergoswarm/transport/port/bridge_port.h"
#include "ergoswarm/transport/port/serial_port.h"
#include "ergoswarm/transport/port/tcp_port.h"
#include "ergoswarm/transport/port/udp_port.h"

namespace ergoswarm {

using namespace std::chrono_literals;

Port::Port(EventLoop& loop, Receiver receiver) : receiver_(std::move(receiver)), retry_(loop) {
  retry_.after(0s, [this] { open(); });
}

void Port::try_again(std::string trouble) {
  trouble_ = std::move(trouble);
  retry_.after(1s, [this] { open(); });
}

bool Port::receive_from(bool is_last_sender, std::string_view bytes) {
  const SteadyClock::time_point now = SteadyClock::now();
  if ((!is_last_sender && now < taken_until_) || !receive(bytes)) return false;
  taken_until_ = now + 2500ms;
  return true;
}

std::unique_ptr<Port> open_port(EventLoop& loop, const v1::Vehicle& vehicle,
                                Port::Receiver receiver) {
  if (vehicle.has_bridge())
    return std::make_unique<BridgePort>(loop, vehicle.bridge(), std::move(receiver));
  const v1::Vehicle::Port& address = vehicle.port();
  switch (address.kind()) {
    case v1::Vehicle::Port::KIND_SERIAL:
      return std::make_unique<SerialPort>(loop, address, std::move(receiver));
    case v1::Vehicle::Port::KIND_TCP_IN:
    case v1::Vehicle::Port::KIND_TCP_OUT:
      return std::make_unique<TcpPort>(loop, address, std::move(receiver));
    default:
      return std::make_unique<UdpPort>(loop, address, std::move(receiver));
  }
}

}  // namespace ergoswarm
