#pragma once

#include <span>
#include <string>

#include "ergoswarm/gateway/swarm/order_sender.h"
#include "ergoswarm/gateway/swarm/sightings.h"

// What the gateway tells pages and scripts, as page/documents.d.ts describes it.
namespace ergoswarm {

/// Along the longer side of the maps of the target and of the coverage.
inline constexpr int kGatewayCells = 96;

struct BaseMap {
  /// Empty if there is none.
  std::string address;
  std::string credit;
};

/// The mission is as amended.
[[nodiscard]] std::string scene_document(const v1::Mission& mission, const Sightings& sightings,
                                         const BaseMap& base_map);

[[nodiscard]] std::string painting_document(const v1::Sketch& sketch, bool is_in_force);

/// `fault` is what the operator should know of the gateway itself, if anything.
[[nodiscard]] std::string team_document(const SwarmLink& link, const Sightings& sightings,
                                        bool is_over, const std::string& fault);

[[nodiscard]] std::string trails_document(const Sightings& sightings);
[[nodiscard]] std::string links_document(const SwarmLink& link, const Sightings& sightings);
[[nodiscard]] std::string finds_document(const Sightings& sightings);
[[nodiscard]] std::string progress_document(const v1::Tally& tally);

/// The answer to a command.
[[nodiscard]] std::string receipt_document(const SwarmLink& link, const v1::Sketch& sketch,
                                           std::span<const std::uint64_t> versions);

}  // namespace ergoswarm
