#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "ergoswarm/deploy/remote/ssh/host_line.h"
#include "ergoswarm/deploy/swarm_plan.h"

namespace ergoswarm {

/// What was found on one host before the launch.
struct HostCheck {
  const v1::Host& host;
  /// Still open, for the launch.
  std::unique_ptr<HostLine> line;
  /// Why none of its agents can start. Empty if it answered.
  std::string failure;
  std::vector<std::uint32_t> busy_ports;

  /// Why one of its agents cannot start. Empty if it can.
  [[nodiscard]] std::string obstacle(const v1::Address& agent) const;
};

/// Asks all the hosts that have agents at once. A host that hangs is given up a few seconds after
/// the last one that answered. It starts nothing.
[[nodiscard]] std::vector<HostCheck> check_hosts(const SwarmPlan& plan,
                                                 const std::filesystem::path& ssh_config);

[[nodiscard]] bool can_start_any(const SwarmPlan& plan, const std::vector<HostCheck>& checks);

/// A line for each host, under a heading.
[[nodiscard]] std::string host_check_table(const SwarmPlan& plan,
                                           const std::vector<HostCheck>& checks);

}  // namespace ergoswarm
