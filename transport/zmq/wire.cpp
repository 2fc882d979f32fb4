#include "ergoswarm/transport/zmq/wire.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace ergoswarm {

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

std::string bad_message_from(std::string_view sender) {
  return fmt::format("dropped a message from {} that is malformed, or of another swarm or version",
                     sender);
}

}  // namespace ergoswarm
