#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// Whose key the ground has.
inline constexpr std::string_view kGroundName = "the ground";

/// Says what is wrong with a bundle and what was expected. Whoever catches it adds the file's name.
class BadBundle : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Checks the version, the speed-up, the keys, the addresses, and the mission's times and links.
/// Each program checks the fields that only it uses.
[[nodiscard]] v1::Bundle read_bundle(const std::filesystem::path& file);

/// Throws BadBundle unless the condition holds.
void require_field(bool condition, std::string_view field, std::string_view expected);

void require_endpoint(const Endpoint& endpoint, std::string_view field);

/// Whether it has that holder's secret key. In a swarm without keys, anybody's will do.
[[nodiscard]] bool is_bundle_of(const v1::Bundle& bundle, std::string_view holder);

/// Gives an agent's next process the vehicle as its last one left it.
void go_on_from(const v1::Telemetry& last_row, v1::Bundle& bundle);

/// For the process that the bundle is for.
[[nodiscard]] Network::Options network_options(const v1::Bundle& bundle, Log log = {});

}  // namespace ergoswarm
