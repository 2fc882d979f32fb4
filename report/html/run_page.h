#pragma once

#include <string>

#include "ergoswarm/report/html/path_frames.h"
#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

/// The text of report.html. Its data is the `Run` of page/data.d.ts.
[[nodiscard]] std::string run_page(const v1::RecordingEntry::Header& header,
                                   const Analysis& analysis, const PathFrames& paths);

}  // namespace ergoswarm
