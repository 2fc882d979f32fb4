#pragma once

#include <filesystem>
#include <vector>

#include "ergoswarm/report/export/thinned_paths.h"

namespace ergoswarm {

/// How far a row may lie from its line in the files below.
[[nodiscard]] double track_tolerance_m(const v1::Mission& mission);

/// Writes a feature for each life into both files, each whole or not at all. The mission must be on
/// the Earth.
void write_earth_tracks(const v1::Mission& mission, const std::vector<ThinnedPaths::Life>& lives,
                        const std::filesystem::path& geojson, const std::filesystem::path& kml);

}  // namespace ergoswarm
