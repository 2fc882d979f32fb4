#pragma once

#include <filesystem>
#include <vector>

#include "ergoswarm/mission/model/hosts.h"
#include "ergoswarm/proto/bundle.pb.h"

namespace ergoswarm {

/// For each agent of a mission with hosts, where others find it; host_of() says which host that is.
/// A host with no `address` is at the name that `ssh -G` gives, which connects to nothing. An empty
/// `ssh_config` stands for the user's own. Throws BadInput if ssh refuses its settings, if two
/// agents would share a port, or if some could be reached only from their own machine.
[[nodiscard]] std::vector<v1::Address> host_addresses(const v1::Mission& mission,
                                                      const std::filesystem::path& ssh_config = {});

}  // namespace ergoswarm
