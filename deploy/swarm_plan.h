#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "ergoswarm/deploy/keys/keyring.h"
#include "ergoswarm/transport/zmq/address.h"

namespace ergoswarm {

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

}  // namespace ergoswarm
