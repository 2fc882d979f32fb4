#include "ergoswarm/transport/zmq/wire.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include <fmt/core.h>
#include <google/protobuf/stubs/logging.h>

#include "ergoswarm/proto/finds.h"

namespace ergoswarm {

std::string seal(v1::Envelope envelope, std::uint64_t swarm_id) {
  envelope.set_format_version(v1::FORMAT_VERSION);
  envelope.set_swarm_id(swarm_id);
  return envelope.SerializeAsString();
}

std::optional<v1::Envelope> unseal(std::string_view frame, std::uint64_t swarm_id) {
  // The library would log each string that is not UTF-8, at whatever rate they come.
  const google::protobuf::LogSilencer quiet;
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

bool is_sound(const v1::Telemetry& row, const v1::Mission& mission) {
  const auto are_trips = [&](const auto& seconds) {
    return seconds.size() == mission.stations_size() &&
           std::all_of(seconds.begin(), seconds.end(), [](float trip) { return trip >= 0; });
  };
  const auto& view = row.status().view();
  return std::cmp_less(row.agent(), mission.agents_size()) && row.time_s() >= 0 &&
         std::isfinite(row.time_s() + row.heading_rad() + row.height_m() +
                       row.vehicle().layer_amsl_m() + row.status().age_of_information_s()) &&
         is_position(row.position(), mission) && v1::Mode_IsValid(row.mode()) &&
         is_charge(row.battery()) && has_sound_findings(row, mission.agents_size()) &&
         (!row.has_station() || std::cmp_less(row.station(), mission.stations_size())) &&
         (!row.has_trips() ||
          (are_trips(row.trips().expected_s()) && are_trips(row.trips().budget_s()))) &&
         std::all_of(view.begin(), view.end(), [](float value) { return std::isfinite(value); });
}

std::uint32_t new_identity() {
  std::random_device entropy;
  return std::uniform_int_distribution<std::uint32_t>(1)(entropy);
}

std::string bad_message_from(std::string_view sender) {
  return fmt::format("dropped a message from {} that is malformed, or of another swarm or version",
                     sender);
}

}  // namespace ergoswarm
