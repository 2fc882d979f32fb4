#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ergoswarm/proto/wire.pb.h"

namespace ergoswarm {

/// Room for the largest bulletin and the largest orders together.
inline constexpr std::size_t kMostEnvelopeBytes = 8 << 20;

/// The envelope as one frame, marked with the swarm and the format version.
[[nodiscard]] std::string seal(v1::Envelope envelope, std::uint64_t swarm_id);

/// Absent if the frame is oversized, malformed, or of another swarm or version. The receiver still
/// has to check the body.
[[nodiscard]] std::optional<v1::Envelope> unseal(std::string_view frame, std::uint64_t swarm_id);

/// Whether there is a finite number for each axis of the mission's area.
[[nodiscard]] bool is_position(const google::protobuf::RepeatedField<double>& coordinates,
                               const v1::Mission& mission);

/// Whether every field of the row is one that an agent of the mission could have sent.
[[nodiscard]] bool is_sound(const v1::Telemetry& row, const v1::Mission& mission);

/// Whether it is a battery's, from 0 to 1.
[[nodiscard]] inline bool is_charge(double share) { return share >= 0 && share <= 1; }

/// Random, and never 0. It names a process, or one incarnation of a mind.
[[nodiscard]] std::uint32_t new_identity();

/// For the log.
[[nodiscard]] std::string bad_message_from(std::string_view sender);

}  // namespace ergoswarm
