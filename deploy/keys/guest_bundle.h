#pragma once

#include <filesystem>
#include <string_view>

#include "ergoswarm/deploy/keys/keyring.h"
#include "ergoswarm/proto/bundle.pb.h"

namespace ergoswarm {

/// What an observer, a coordinator or a second operator needs in order to reach the swarm of a
/// run's or a deployment's folder. Throws BadInput unless that swarm was launched with these keys.
[[nodiscard]] v1::Bundle guest_bundle(const std::filesystem::path& swarm_folder,
                                      const Keyring& keyring, std::string_view name);

}  // namespace ergoswarm
