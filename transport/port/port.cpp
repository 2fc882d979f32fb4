#include "ergoswarm/transport/port/port.h"

#include <utility>

namespace ergoswarm {

using namespace std::chrono_literals;

std::unique_ptr<Port> open_serial_port(EventLoop&, const v1::Vehicle::Port&, Port::Receiver);
std::unique_ptr<Port> open_tcp_port(EventLoop&, const v1::Vehicle::Port&, Port::Receiver);
std::unique_ptr<Port> open_udp_port(EventLoop&, const v1::Vehicle::Port&, Port::Receiver);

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
  if (vehicle.has_bridge()) return open_bridge_port(loop, vehicle.bridge(), std::move(receiver));
  const v1::Vehicle::Port& address = vehicle.port();
  switch (address.kind()) {
    case v1::Vehicle::Port::KIND_SERIAL:
      return open_serial_port(loop, address, std::move(receiver));
    case v1::Vehicle::Port::KIND_TCP_IN:
    case v1::Vehicle::Port::KIND_TCP_OUT:
      return open_tcp_port(loop, address, std::move(receiver));
    default:
      return open_udp_port(loop, address, std::move(receiver));
  }
}

}  // namespace ergoswarm
