#pragma once

#include <nlohmann/json_fwd.hpp>

#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// What summary.json holds.
[[nodiscard]] nlohmann::ordered_json summary_json(const v1::RecordingEntry::Header& header,
                                                  const RunSummary& summary);

}  // namespace ergoswarm
