#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/fleet/inventory.h"
#include "ergoswarm/deploy/swarm_plan.h"

namespace ergoswarm {

/// The output folder of `deploy`. docs/fleets.md lists its files.
class FleetFolder {
 public:
  /// Writes nothing. Throws BadInput if files that no deployment wrote are in the way, unless
  /// `overwrite` is true.
  FleetFolder(std::filesystem::path path, bool overwrite);

  [[nodiscard]] std::filesystem::path inventory() const { return path_ / "inventory.yaml"; }
  [[nodiscard]] std::filesystem::path playbook() const { return path_ / "playbook.yaml"; }
  [[nodiscard]] std::filesystem::path keys() const { return path_ / "keys"; }
  [[nodiscard]] std::filesystem::path packages() const { return path_ / "packages"; }
  /// The operator's bundles of earlier deployments, whose swarms may still be flying.
  [[nodiscard]] std::filesystem::path earlier() const { return path_ / "earlier"; }

  /// The operator's bundle of the latest deployment, if there was one.
  [[nodiscard]] std::optional<v1::Bundle> latest() const;

  /// Of all the deployments that the folder remembers.
  [[nodiscard]] std::vector<std::string> destinations() const;

  /// Makes the folder, of mode 700.
  void make() const;

  /// The inventory changes last, so the playbook never sees a mixture of two deployments.
  void write(const SwarmPlan& plan, std::span<const FleetHost> hosts) const;

 private:
  [[nodiscard]] std::filesystem::path operator_bundle() const {
    return path_ / kOperatorBundleFile;
  }

  void write_agent_bundles(const SwarmPlan& plan) const;
  void keep_operator_bundle_unless_of(std::uint64_t swarm_id) const;
  void remove_agent_bundles_but(std::uint64_t swarm_id) const;

  std::filesystem::path path_;
};

}  // namespace ergoswarm
