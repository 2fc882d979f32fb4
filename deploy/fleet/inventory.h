#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Every inventory starts with this.
inline constexpr std::string_view kInventoryHeading = "# Written by `ergoswarm deploy`";

struct FleetHost {
  /// As ssh(1) takes it.
  std::string destination;
  /// The instance names of its agents. With none, the playbook only clears it.
  std::vector<std::string> instances;
  /// Those of them that talk to an autopilot over a serial line.
  std::vector<std::string> serial_instances;
};

/// What an agent's unit, user and files are called. It is the agent's name if that is short and
/// plain, and otherwise the plain part of it, an underscore and its number in the team. No shell,
/// template or unit file gives a meaning to any character of it.
[[nodiscard]] std::string instance_name(const v1::Mission& mission, std::uint32_t agent);

[[nodiscard]] std::string swarm_id_text(std::uint64_t swarm_id);

/// For Ansible, with the variables that playbook.yaml reads.
[[nodiscard]] std::string inventory_yaml(std::span<const FleetHost> hosts, std::uint64_t swarm_id,
                                         size_t key_revision);

}  // namespace ergoswarm
