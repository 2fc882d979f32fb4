#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ergoswarm/planner/search/belief.h"
#include "ergoswarm/planner/search/localiser.h"
#include "ergoswarm/planner/search/methods/search_method.h"
#include "ergoswarm/proto/mission.pb.h"

// A mission's search, in the terms of the planner.
namespace ergoswarm {

/// Whether agents steer by a map: in any search, and with a method that needs one.
[[nodiscard]] bool has_map(const v1::Mission& mission);

/// Whether they also keep account on it of what has been seen.
[[nodiscard]] bool has_belief(const v1::Mission& mission);

/// As it is. A member with none gets a nominal one, by which a map's methods space their tracks.
[[nodiscard]] search::Sensor sensor_of(const v1::Mission& mission, const v1::Member& member);

/// Of the narrowest sensor.
[[nodiscard]] double least_sensor_radius(const v1::Mission& mission);

/// Each member's, as its agent reckons with it on that grid.
[[nodiscard]] std::vector<search::Sensor> sensors_on(const v1::Mission& mission,
                                                     const search::Grid& grid);

/// Absent if nothing drifts. Throws std::invalid_argument if the drift is malformed.
[[nodiscard]] std::optional<search::Current> current_of(const v1::Mission& mission);

[[nodiscard]] search::Decay decay_of(const v1::Mission& mission);
[[nodiscard]] search::ReadingNoise noise_of(const v1::Search::Localisation& localisation);

/// Null unless the mission has a map. Throws std::invalid_argument if its search is malformed.
[[nodiscard]] std::shared_ptr<const search::Atlas> atlas_of(const v1::Mission& mission,
                                                            const FreeSpace& space, bool is_sent);

}  // namespace ergoswarm
