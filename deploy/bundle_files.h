#pragma once

#include <filesystem>
#include <string_view>

#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {

/// Beside the operator's, in the folder of a run or a deployment whose mission needs them.
inline constexpr std::string_view kCoordinatorBundleFile = "coordinator.bundle";
inline constexpr std::string_view kGroundBundleFile = "ground.bundle";

/// Where a gateway keeps its tokens and its painting, unless it is told otherwise.
inline constexpr std::string_view kGatewayStateFile = "gateway.state";

/// As read_bundle(), but it throws BadInput with the file's name.
[[nodiscard]] v1::Bundle read_bundle_file(const std::filesystem::path& file);

/// The bundle that `place` is, or the operator's in the folder that it is. Throws BadInput.
[[nodiscard]] v1::Bundle read_operator_bundle(const std::filesystem::path& place);

/// The same for the coordinator's. It also throws if the mission has none.
[[nodiscard]] v1::Bundle read_coordinator_bundle(const std::filesystem::path& place);

/// Notes in that bundle an allow-list that its swarm has taken, so that later commands never dial a
/// revoked agent, and `deploy` knows that the swarm is up to date.
void note_trust(const std::filesystem::path& place, std::uint64_t swarm_id, const v1::Trust& trust);

/// Whole or not at all, and with mode 600 from its first byte. Throws std::system_error.
void write_bundle(const std::filesystem::path& file, const v1::Bundle& bundle);

/// Those of the coordinator and the ground, if the mission has them. That of one whose key is
/// revoked is removed.
void write_support_bundles(const std::filesystem::path& folder, const SwarmPlan& plan);

void remove_support_bundles(const std::filesystem::path& folder, const v1::Mission& mission);

/// For when the swarm is gone for good.
void remove_gateway_state(const std::filesystem::path& folder);

}  // namespace ergoswarm
