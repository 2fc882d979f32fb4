#pragma once

#include "ergoswarm/mission/load/target/file_request.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// A grid over the box of the mission's area, with its source but no weight.
/// Throws BadInput, naming the file, the cause and the key that settles it.
[[nodiscard]] v1::TargetLayer read_file_layer(const FileRequest& request,
                                              const v1::Mission& mission);

}  // namespace ergoswarm
