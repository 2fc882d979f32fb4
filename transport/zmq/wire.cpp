#include "ergoswarm/transport/zmq/wire.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ergoswarm {
namespace {

constexpr std::string_view kLoopback = "tcp://127.0.0.1:";

}  // namespace

std::string seal(v1::Envelope envelope, std::uint64_t swarm_id) {
  envelope.set_format_version(v1::FORMAT_VERSION);
  envelope.set_swarm_id(swarm_id);
  return envelope.SerializeAsString();
}

std::optional<v1::Envelope> unseal(std::string_view frame, std::uint64_t swarm_id) {
  v1::Envelope envelope;
  if (frame.size() > kMostEnvelopeBytes ||
      !envelope.ParseFromArray(frame.data(), static_cast<int>(frame.size())) ||
      envelope.format_version() != v1::FORMAT_VERSION || envelope.swarm_id() != swarm_id) {
    return std::nullopt;
  }
  return envelope;
}

bool is_position(const google::protobuf::RepeatedField<double>& coordinates,
                 const v1::Mission& mission) {
  return coordinates.size() == mission.area().upper_size() &&
         std::all_of(coordinates.begin(), coordinates.end(),
                     [](double value) { return std::isfinite(value); });
}

std::string loopback_endpoint(std::uint16_t port) {
  return std::string(kLoopback) + std::to_string(port);
}

bool is_loopback_endpoint(std::string_view endpoint) {
  if (!endpoint.starts_with(kLoopback)) return false;
  std::uint16_t port = 0;
  std::from_chars(endpoint.data() + kLoopback.size(), endpoint.data() + endpoint.size(), port);
  return port != 0 && endpoint == loopback_endpoint(port);
}

}  // namespace ergoswarm
