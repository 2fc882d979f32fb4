#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "ergoswarm/deploy/keys/keyring.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/transport/zmq/address.h"

namespace ergoswarm {

/// Beside the operator's, in the folder of a run or a deployment whose mission needs them.
inline constexpr std::string_view kCoordinatorBundleFile = "coordinator.bundle";
inline constexpr std::string_view kGroundBundleFile = "ground.bundle";

/// Where a gateway keeps its tokens and its painting, unless it is told otherwise.
inline constexpr std::string_view kGatewayStateFile = "gateway.state";

[[nodiscard]] std::uint64_t new_swarm_id();

/// Whether a process has to stand in for marks on the ground, or for stations.
[[nodiscard]] bool needs_ground(const v1::Mission& mission);

/// One launch of a mission: all that its bundles are made from.
struct SwarmPlan {
  const v1::Mission& mission;
  Keyring keyring;
  /// For each agent, where others find it.
  std::vector<v1::Address> addresses;
  double speedup = 1;
  /// Leaves out the keys for connections. Orders are still signed.
  bool insecure = false;
  bool auto_takeoff = false;
  std::uint64_t swarm_id = new_swarm_id();
  /// Only under the stigmergic scheme.
  std::optional<v1::Address> ground;

  /// Gives the ground's process an address, and if it has none a key for this launch.
  void add_ground(const Endpoint& endpoint);

  /// For anybody but an agent, by its name in the keyring.
  [[nodiscard]] v1::Bundle bundle_for(std::string_view holder) const;

  /// The agent listens on loopback alone if that is where others find it, and else everywhere.
  [[nodiscard]] v1::Bundle agent_bundle(std::uint32_t agent) const;
};

/// Whole or not at all, and with mode 600 from its first byte. Throws std::system_error.
void write_bundle(const std::filesystem::path& file, const v1::Bundle& bundle);

/// Those of the coordinator and the ground, if the mission has them. That of one whose key is
/// revoked is removed.
void write_support_bundles(const std::filesystem::path& folder, const SwarmPlan& plan);

void remove_support_bundles(const std::filesystem::path& folder, const v1::Mission& mission);

/// For when the swarm is gone for good.
void remove_gateway_state(const std::filesystem::path& folder);

}  // namespace ergoswarm
