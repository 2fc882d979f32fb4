#pragma once

#include <filesystem>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Writes a page with a map of the mission's ground, target and starts, in place of any file of
/// that name. Throws BadInput if the name is not a web page's, or the file cannot be written.
void write_preview(const v1::Mission& mission, const std::filesystem::path& file);

}  // namespace ergoswarm
