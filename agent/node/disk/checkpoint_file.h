#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "ergoswarm/proto/checkpoint.pb.h"
#include "ergoswarm/transport/zmq/security/complaints.h"

// Orders can be large and seldom change, so they have a file of their own, of the same format.
namespace ergoswarm {

inline constexpr std::string_view kCheckpointFile = "checkpoint";
inline constexpr std::string_view kOrdersFile = "orders";

/// The message and its hash.
[[nodiscard]] std::string checkpoint_bytes(const v1::Checkpoint& checkpoint);

/// Absent if the file is missing. Also absent, with the reason logged, if it is torn, of a later
/// version, or not of the bundle's agent and swarm.
[[nodiscard]] std::optional<v1::Checkpoint> read_checkpoint(const std::filesystem::path& file,
                                                            const v1::Bundle& bundle,
                                                            const Log& log);

/// Differs after each boot of this machine. Empty if the system does not say.
[[nodiscard]] std::string boot_id();

}  // namespace ergoswarm
