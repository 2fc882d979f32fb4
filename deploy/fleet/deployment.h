#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

struct DeployOptions {
  std::filesystem::path folder;
  /// Empty: keys that are made in the folder, and kept there.
  std::filesystem::path key_folder;
  bool overwrite = false;
  /// Even if the mission and the addresses are those of the folder's latest deployment.
  bool new_swarm = false;
};

struct Deployment {
  /// What was written, ending with the command that carries it out.
  std::string text;
  /// What the operator may not expect.
  std::vector<std::string> remarks;
};

/// Writes all that Ansible needs to make the swarm fly on the mission's hosts. It connects to
/// none of them. Throws BadInput before it writes anything.
[[nodiscard]] Deployment write_deployment(const v1::Mission& mission, const DeployOptions& options);

}  // namespace ergoswarm
