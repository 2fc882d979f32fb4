#pragma once

#include <filesystem>

#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// Writes trajectories.csv, summary.json, report.html and, on the Earth, the tracks, from the
/// folder's recording alone, each whole or not at all. The same recording gives the same bytes.
/// Throws BadInput if there is none.
RunSummary write_report(const std::filesystem::path& folder);

}  // namespace ergoswarm
