#pragma once

#include <array>
#include <string>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// A label and its text.
using WordedSetting = std::array<std::string, 2>;

/// What a run was made with, in words. Faults that the link does not have are left out.
[[nodiscard]] std::vector<WordedSetting> worded_settings(const v1::RecordingEntry::Header& header);

}  // namespace ergoswarm
