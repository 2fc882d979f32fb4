#pragma once

#include <string>

#include "ergoswarm/report/html/path_frames.h"
#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

/// The text of summary.json.
[[nodiscard]] std::string summary_json(const v1::RecordingEntry::Header& header,
                                       const RunSummary& summary);

/// The `Run` of page/data.d.ts.
[[nodiscard]] std::string run_page_json(const v1::RecordingEntry::Header& header,
                                        const Analysis& analysis, const PathFrames& paths);

}  // namespace ergoswarm
