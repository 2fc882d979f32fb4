#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/report/scoring/scorer.h"

namespace ergoswarm {

struct Track {
  /// Empty if the file has no such column.
  std::string agent;
  /// In order of time, and never empty.
  std::vector<TrackRow> rows;
};

/// Reads trajectories with this many axes from a table, in the forms that docs/output.md lists.
/// With an `earth`, lat and lon may stand in for x and y. The tracks are in order of name.
/// Throws BadInput, naming the line and the cause.
[[nodiscard]] std::vector<Track> read_tracks(const std::filesystem::path& file, int dimensions,
                                             const v1::Georeference* earth = nullptr);

}  // namespace ergoswarm
