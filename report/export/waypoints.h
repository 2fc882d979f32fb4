#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// What became of one vehicle's path as a file for a ground station.
struct WaypointFile {
  /// Empty if so few waypoints cannot keep clear of the keep-outs. There is then no file.
  std::string name;
  size_t waypoints = 0;
  /// The farthest that the path lies from the legs between them.
  double error_m = 0;
  /// Only its timing, which no file holds, keeps it from another vehicle.
  bool needs_timing = false;
};

/// Writes a QGroundControl plan for each of the mission's agents, from its path. The mission must
/// be on the Earth.
[[nodiscard]] std::vector<WaypointFile> write_waypoint_files(
    const v1::Mission& mission, const std::vector<std::vector<Point>>& paths,
    const std::filesystem::path& folder);

}  // namespace ergoswarm
